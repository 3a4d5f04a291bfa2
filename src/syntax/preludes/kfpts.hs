-- KFPTS, the core language of Schmidt-Schauß's lectures: Haskell without classes.

type List a = [a]

Nil :: [a]
Cons :: a -> [a] -> [a]
bot :: a

(+), (-), (*), (/), (^), div, mod, quot, rem, max, min, gcd, lcm, subtract :: Int -> Int -> Int
(==), (/=), (<), (<=), (>=), (>) :: Int -> Int -> Bool
negate, abs, signum, succ, pred :: Int -> Int
even, odd :: Int -> Bool

sum, product, maximum, minimum :: [Int] -> Int
elem, notElem :: Int -> [Int] -> Bool
