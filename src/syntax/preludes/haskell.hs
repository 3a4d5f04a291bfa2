-- The rest of the Haskell 2010 Prelude, but for Functor and Monad, and GHC's Semigroup and Monoid.

infixr 8 ^^, **
infixr 6 <>

elem, notElem :: Eq a => a -> [a] -> Bool
lookup :: Eq a => a -> [(a, b)] -> Maybe b
sum, product :: Num a => [a] -> a
maximum, minimum :: Ord a => [a] -> a

subtract :: Num a => a -> a -> a
even, odd :: Integral a => a -> Bool
gcd, lcm :: Integral a => a -> a -> a
(^) :: (Num a, Integral b) => a -> b -> a
(^^) :: (Fractional a, Integral b) => a -> b -> a
fromIntegral :: (Integral a, Num b) => a -> b
realToFrac :: (Real a, Fractional b) => a -> b

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b

class (RealFrac a, Floating a) => RealFloat a where
  isNaN, isInfinite :: a -> Bool
  atan2 :: a -> a -> a

data Float    deriving (Floating, RealFrac, RealFloat)
data Double   deriving (Floating, RealFrac, RealFloat)
data Rational deriving RealFrac

class Semigroup a where
  (<>) :: a -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a

instance Semigroup ()
instance Monoid ()
instance Semigroup Ordering
instance Monoid Ordering
instance Semigroup [a]
instance Monoid [a]
instance Semigroup (Either a b)
instance Semigroup a => Semigroup (Maybe a)
instance Semigroup a => Monoid (Maybe a)
instance Semigroup b => Semigroup (a -> b)
instance Monoid b => Monoid (a -> b)
instance Semigroup a => Semigroup (IO a)
instance Monoid a => Monoid (IO a)

shows :: Show a => a -> ShowS
showChar :: Char -> ShowS
showString :: String -> ShowS
showParen :: Bool -> ShowS -> ShowS
read :: Read a => String -> a
reads :: Read a => ReadS a

data IO a
type FilePath = String

putChar :: Char -> IO ()
putStr, putStrLn :: String -> IO ()
print :: Show a => a -> IO ()
getChar :: IO Char
getLine, getContents :: IO String
readLn :: Read a => IO a
interact :: (String -> String) -> IO ()
readFile :: FilePath -> IO String
writeFile, appendFile :: FilePath -> String -> IO ()
