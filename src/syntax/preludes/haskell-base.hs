-- What Haskell's syntax needs under every prelude. Lists, tuples and () are built in.

data Bool
data Int
data Char
type String = [Char]

False, True :: Bool

infixr 5 :
(:) :: a -> [a] -> [a]

infixr 8 ^
infixl 7 *, /, `quot`, `rem`, `div`, `mod`
infixl 6 +, -
infix  4 ==, /=, <, <=, >=, >
