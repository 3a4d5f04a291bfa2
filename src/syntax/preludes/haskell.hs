-- The rest of GHC's Prelude, with the list types of Haskell 2010 in place of Foldable and Traversable.

infixr 8 ^^, **
infixr 6 <>
infixl 4 <$>, <$, <*>, *>, <*
infixl 1 >>=, >>
infixr 1 =<<

elem, notElem :: Eq a => a -> [a] -> Bool
lookup :: Eq a => a -> [(a, b)] -> Maybe b
sum, product :: Num a => [a] -> a
maximum, minimum :: Ord a => [a] -> a

errorWithoutStackTrace :: [Char] -> a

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
readParen :: Bool -> ReadS a -> ReadS a
lex :: ReadS String

data IO a
type FilePath = String

putChar :: Char -> IO ()
putStr, putStrLn :: String -> IO ()
print :: Show a => a -> IO ()
getChar :: IO Char
getLine, getContents :: IO String
readIO :: Read a => String -> IO a
readLn :: Read a => IO a
interact :: (String -> String) -> IO ()
readFile :: FilePath -> IO String
writeFile, appendFile :: FilePath -> String -> IO ()

data IOException deriving (Eq, Show)
type IOError = IOException

ioError :: IOError -> IO a
userError :: String -> IOError

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
(=<<) :: Monad m => (a -> m b) -> m a -> m b
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
sequence :: Monad m => [m a] -> m [a]
sequence_ :: Monad m => [m a] -> m ()

instance Functor []
instance Applicative []
instance Monad []
instance MonadFail []
instance Functor Maybe
instance Applicative Maybe
instance Monad Maybe
instance MonadFail Maybe
instance Functor IO
instance Applicative IO
instance Monad IO
instance MonadFail IO
instance Functor (Either e)
instance Applicative (Either e)
instance Monad (Either e)
instance Functor ((->) r)
instance Applicative ((->) r)
instance Monad ((->) r)
instance Functor ((,) a)
instance Monoid a => Applicative ((,) a)
instance Monoid a => Monad ((,) a)
instance Functor ((,,) a b)
instance (Monoid a, Monoid b) => Applicative ((,,) a b)
instance (Monoid a, Monoid b) => Monad ((,,) a b)
instance Functor ((,,,) a b c)
instance (Monoid a, Monoid b, Monoid c) => Applicative ((,,,) a b c)
instance (Monoid a, Monoid b, Monoid c) => Monad ((,,,) a b c)
