-- The classes that literals, ranges and `deriving` need, as GHC has them.
-- Eq, Ord, Show, Read and Bounded also hold of every tuple whose parts they hold of.

class Eq a where
  (==), (/=) :: a -> a -> Bool

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>=), (>) :: a -> a -> Bool
  max, min :: a -> a -> a

class Show a where
  show :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList :: [a] -> ShowS

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a

type ShowS = String -> String
type ReadS a = String -> [(a, String)]

-- Only a built-in prelude may derive any class, or add instances to a type in this way.
data Bool     deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Char     deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Int      deriving (Eq, Ord, Show, Read, Enum, Bounded, Num, Real, Integral)
data Integer  deriving (Eq, Ord, Show, Read, Enum, Num, Real, Integral)
data Float    deriving (Eq, Ord, Show, Read, Enum, Num, Real, Fractional)
data Double   deriving (Eq, Ord, Show, Read, Enum, Num, Real, Fractional)
data Rational deriving (Eq, Ord, Show, Read, Enum, Num, Real, Fractional)

data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read, Enum, Bounded)

instance Eq ()
instance Ord ()
instance Show ()
instance Read ()
instance Enum ()
instance Bounded ()

instance Eq a => Eq [a]
instance Ord a => Ord [a]
instance Show a => Show [a]
instance Read a => Read [a]
