-- The part of the Haskell 2010 Prelude that needs no class. KFPTS has it too.

data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read)
data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read)

infixr 9 .
infixl 9 !!
infixr 5 ++
infix  4 `elem`, `notElem`
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`

id :: a -> a
const :: a -> b -> a
(.) :: (b -> c) -> (a -> b) -> a -> c
flip :: (a -> b -> c) -> b -> a -> c
($), ($!) :: (a -> b) -> a -> b
until :: (a -> Bool) -> (a -> a) -> a -> a
asTypeOf :: a -> a -> a
seq :: a -> b -> b
error :: [Char] -> a
undefined :: a

(&&), (||) :: Bool -> Bool -> Bool
not :: Bool -> Bool
otherwise :: Bool

maybe :: b -> (a -> b) -> Maybe a -> b
either :: (a -> c) -> (b -> c) -> Either a b -> c

fst :: (a, b) -> a
snd :: (a, b) -> b
curry :: ((a, b) -> c) -> a -> b -> c
uncurry :: (a -> b -> c) -> (a, b) -> c

map :: (a -> b) -> [a] -> [b]
(++) :: [a] -> [a] -> [a]
filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
head, last :: [a] -> a
tail, init, reverse, cycle :: [a] -> [a]
null :: [a] -> Bool
length :: [a] -> Int
(!!) :: [a] -> Int -> a
concat :: [[a]] -> [a]
concatMap :: (a -> [b]) -> [a] -> [b]

foldl :: (b -> a -> b) -> b -> [a] -> b
foldr :: (a -> b -> b) -> b -> [a] -> b
foldl1, foldr1 :: (a -> a -> a) -> [a] -> a
scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
and, or :: [Bool] -> Bool
any, all :: (a -> Bool) -> [a] -> Bool

iterate :: (a -> a) -> a -> [a]
repeat :: a -> [a]
replicate :: Int -> a -> [a]
take, drop :: Int -> [a] -> [a]
splitAt :: Int -> [a] -> ([a], [a])
span, break :: (a -> Bool) -> [a] -> ([a], [a])

zip :: [a] -> [b] -> [(a, b)]
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
unzip :: [(a, b)] -> ([a], [b])
unzip3 :: [(a, b, c)] -> ([a], [b], [c])

lines, words :: String -> [String]
unlines, unwords :: [String] -> String
