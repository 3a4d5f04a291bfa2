-- The library modules, each of which is read only when a program names it. A module exports what
-- it declares and what it imports. Without `--prelude ghc`, a Foldable or a Traversable is a list.

module Prelude where

module Data.Char where
data GeneralCategory deriving (Eq, Ord, Show, Read, Enum, Bounded)
generalCategory :: Char -> GeneralCategory
isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isDigit, isOctDigit, isHexDigit :: Char -> Bool
isAlphaNum, isPrint, isPunctuation, isSymbol, isSeparator, isMark, isNumber :: Char -> Bool
isAscii, isLatin1, isAsciiUpper, isAsciiLower :: Char -> Bool
toUpper, toLower, toTitle :: Char -> Char
digitToInt, ord :: Char -> Int
intToDigit, chr :: Int -> Char
showLitChar :: Char -> ShowS

module Data.Maybe where
import Prelude (Maybe (..), maybe)
isJust, isNothing :: Maybe a -> Bool
fromJust :: Maybe a -> a
fromMaybe :: a -> Maybe a -> a
listToMaybe :: [a] -> Maybe a
maybeToList :: Maybe a -> [a]
catMaybes :: [Maybe a] -> [a]
mapMaybe :: (a -> Maybe b) -> [a] -> [b]

module Data.Either where
import Prelude (Either (..), either)
lefts :: [Either a b] -> [a]
rights :: [Either a b] -> [b]
partitionEithers :: [Either a b] -> ([a], [b])
isLeft, isRight :: Either a b -> Bool
fromLeft :: a -> Either a b -> a
fromRight :: b -> Either a b -> b

module Data.Tuple where
import Prelude (fst, snd, curry, uncurry)
swap :: (a, b) -> (b, a)

module Data.Bool where
import Prelude ((&&), (||), not, otherwise)
bool :: a -> a -> Bool -> a

module Data.Ord where
import Prelude (Ord (..), Ordering (..))
newtype Down a = Down {getDown :: a} deriving (Eq, Ord, Show, Read, Bounded, Semigroup, Monoid, Num)
instance Real a => Real (Down a)
instance Fractional a => Fractional (Down a)
instance Floating a => Floating (Down a)
instance RealFrac a => RealFrac (Down a)
instance RealFloat a => RealFloat (Down a)
instance Functor Down
instance Applicative Down
instance Monad Down
instance Foldable Down
instance Traversable Down
comparing :: Ord a => (b -> a) -> b -> b -> Ordering

module Data.Function where
import Prelude (id, const, (.), flip, ($))
infixl 0 `on`
infixl 1 &
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
(&) :: a -> (a -> b) -> b
fix :: (a -> a) -> a

module Data.Functor where
import Prelude (Functor (..), (<$>))
infixl 4 $>
infixl 1 <&>
($>) :: Functor f => f a -> b -> f b
(<&>) :: Functor f => f a -> (a -> b) -> f b
void :: Functor f => f a -> f ()

module Data.Monoid where
import Prelude (Monoid (..), (<>))
newtype Sum a = Sum {getSum :: a} deriving (Eq, Ord, Show, Read, Bounded, Num)
newtype Product a = Product {getProduct :: a} deriving (Eq, Ord, Show, Read, Bounded, Num)
newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show, Read, Bounded)
newtype First a = First {getFirst :: Maybe a} deriving (Eq, Ord, Show, Read)
newtype Last a = Last {getLast :: Maybe a} deriving (Eq, Ord, Show, Read)
newtype Dual a = Dual {getDual :: a} deriving (Eq, Ord, Show, Read, Bounded, Semigroup, Monoid)
newtype Endo a = Endo {appEndo :: a -> a}
instance Semigroup All
instance Monoid All
instance Semigroup Any
instance Monoid Any
instance Num a => Semigroup (Sum a)
instance Num a => Monoid (Sum a)
instance Functor Sum
instance Applicative Sum
instance Monad Sum
instance Foldable Sum
instance Traversable Sum
instance Num a => Semigroup (Product a)
instance Num a => Monoid (Product a)
instance Functor Product
instance Applicative Product
instance Monad Product
instance Foldable Product
instance Traversable Product
instance Semigroup (First a)
instance Monoid (First a)
instance Functor First
instance Applicative First
instance Monad First
instance Foldable First
instance Traversable First
instance Semigroup (Last a)
instance Monoid (Last a)
instance Functor Last
instance Applicative Last
instance Monad Last
instance Foldable Last
instance Traversable Last
instance Functor Dual
instance Applicative Dual
instance Monad Dual
instance Foldable Dual
instance Traversable Dual
instance Semigroup (Endo a)
instance Monoid (Endo a)

module Data.Foldable where
import Prelude (foldr, foldl, foldr1, foldl1, null, length, elem, notElem, maximum, minimum, sum, product)
import Prelude (and, or, any, all, concat, concatMap, mapM_, sequence_)
fold :: (Foldable t, Monoid m) => t m -> m
foldl' :: Foldable t => (b -> a -> b) -> b -> t a -> b
foldr' :: Foldable t => (a -> b -> b) -> b -> t a -> b
toList :: Foldable t => t a -> [a]
find :: Foldable t => (a -> Bool) -> t a -> Maybe a
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
asum :: (Foldable t, Control.Applicative.Alternative f) => t (f a) -> f a

module Data.Traversable where
import Prelude (mapM, sequence)
for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)

module Data.List where
import Prelude (map, (++), filter, head, last, tail, init, null, length, (!!), reverse, concat, concatMap)
import Prelude (foldl, foldl1, foldr, foldr1, and, or, any, all, sum, product, maximum, minimum)
import Prelude (scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle, take, drop, splitAt)
import Prelude (takeWhile, dropWhile, span, break, elem, notElem, lookup, zip, zip3, zipWith, zipWith3)
import Prelude (unzip, unzip3, lines, words, unlines, unwords)
import Data.Foldable (foldl', find, maximumBy, minimumBy)
import Data.Traversable (mapAccumL, mapAccumR)
infix 5 \\
uncons :: [a] -> Maybe (a, [a])
singleton :: a -> [a]
intersperse :: a -> [a] -> [a]
intercalate :: [a] -> [[a]] -> [a]
transpose :: [[a]] -> [[a]]
subsequences, permutations, inits, tails :: [a] -> [[a]]
foldl1' :: (a -> a -> a) -> [a] -> a
scanl' :: (b -> a -> b) -> b -> [a] -> [b]
iterate' :: (a -> a) -> a -> [a]
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
dropWhileEnd :: (a -> Bool) -> [a] -> [a]
stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
group :: Eq a => [a] -> [[a]]
isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
partition :: (a -> Bool) -> [a] -> ([a], [a])
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndices :: Eq a => a -> [a] -> [Int]
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndices :: (a -> Bool) -> [a] -> [Int]
zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
nub :: Eq a => [a] -> [a]
delete :: Eq a => a -> [a] -> [a]
(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
sort :: Ord a => [a] -> [a]
sortOn :: Ord b => (a -> b) -> [a] -> [a]
insert :: Ord a => a -> [a] -> [a]
nubBy :: (a -> a -> Bool) -> [a] -> [a]
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
genericLength :: Num i => [a] -> i
genericTake, genericDrop :: Integral i => i -> [a] -> [a]
genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericIndex :: Integral i => [a] -> i -> a
genericReplicate :: Integral i => i -> a -> [a]

module Control.Applicative where
import Prelude (Applicative (..), (<$>), (<$))
infixl 3 <|>
infixl 4 <**>
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
instance Alternative []
instance Alternative Maybe
instance Alternative IO
newtype ZipList a = ZipList {getZipList :: [a]} deriving (Eq, Ord, Show, Read)
instance Functor ZipList
instance Applicative ZipList
instance Alternative ZipList
instance Foldable ZipList
instance Traversable ZipList
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA2 :: Applicative f => (a -> b -> c) -> f a -> f b -> f c
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
(<**>) :: Applicative f => f a -> f (a -> b) -> f b
optional :: Alternative f => f a -> f (Maybe a)

module Control.Monad where
import Prelude (Functor (..), Monad (..), fail, mapM, mapM_, sequence, sequence_, (=<<))
import Data.Foldable (forM_)
import Data.Traversable (forM)
import Data.Functor (void)
infixr 1 >=>, <=<
infixl 4 <$!>
class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
instance MonadPlus []
instance MonadPlus Maybe
instance MonadPlus IO
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<$!>) :: Monad m => (a -> b) -> m a -> m b
forever :: Applicative f => f a -> f b
join :: Monad m => m (m a) -> m a
guard :: Alternative f => Bool -> f ()
when, unless :: Applicative f => Bool -> f () -> f ()
msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
replicateM :: Applicative m => Int -> m a -> m [a]
replicateM_ :: Applicative m => Int -> m a -> m ()
liftM :: Monad m => (a -> r) -> m a -> m r
liftM2 :: Monad m => (a -> b -> r) -> m a -> m b -> m r
liftM3 :: Monad m => (a -> b -> c -> r) -> m a -> m b -> m c -> m r
ap :: Monad m => m (a -> b) -> m a -> m b

module Data.Set where
infixl 9 \\
data Set a
instance Eq a => Eq (Set a)
instance Ord a => Ord (Set a)
instance Show a => Show (Set a)
instance (Read a, Ord a) => Read (Set a)
instance Ord a => Semigroup (Set a)
instance Ord a => Monoid (Set a)
instance Foldable Set
empty :: Set a
singleton :: a -> Set a
fromList :: Ord a => [a] -> Set a
fromAscList :: Eq a => [a] -> Set a
toList, toAscList, toDescList, elems :: Set a -> [a]
insert, delete :: Ord a => a -> Set a -> Set a
member, notMember :: Ord a => a -> Set a -> Bool
null :: Set a -> Bool
size :: Set a -> Int
isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
union, difference, intersection, (\\) :: Ord a => Set a -> Set a -> Set a
unions :: (Foldable f, Ord a) => f (Set a) -> Set a
cartesianProduct :: Set a -> Set b -> Set (a, b)
powerSet :: Set a -> Set (Set a)
filter :: (a -> Bool) -> Set a -> Set a
partition :: (a -> Bool) -> Set a -> (Set a, Set a)
split :: Ord a => a -> Set a -> (Set a, Set a)
map :: Ord b => (a -> b) -> Set a -> Set b
foldr, foldr', fold :: (a -> b -> b) -> b -> Set a -> b
foldl, foldl' :: (a -> b -> a) -> a -> Set b -> a
elemAt :: Int -> Set a -> a
findMin, findMax :: Set a -> a
lookupMin, lookupMax :: Set a -> Maybe a
deleteMin, deleteMax :: Set a -> Set a
deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
minView, maxView :: Set a -> Maybe (a, Set a)

module Data.Map where
infixl 9 !, !?, \\
data Map k a
instance (Eq k, Eq a) => Eq (Map k a)
instance (Ord k, Ord a) => Ord (Map k a)
instance (Show k, Show a) => Show (Map k a)
instance (Ord k, Read k, Read a) => Read (Map k a)
instance Ord k => Semigroup (Map k a)
instance Ord k => Monoid (Map k a)
instance Functor (Map k)
instance Foldable (Map k)
instance Traversable (Map k)
empty :: Map k a
singleton :: k -> a -> Map k a
fromList :: Ord k => [(k, a)] -> Map k a
fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscList :: Eq k => [(k, a)] -> Map k a
fromSet :: (k -> a) -> Data.Set.Set k -> Map k a
toList, toAscList, toDescList, assocs :: Map k a -> [(k, a)]
keys :: Map k a -> [k]
keysSet :: Map k a -> Data.Set.Set k
elems :: Map k a -> [a]
insert :: Ord k => k -> a -> Map k a -> Map k a
insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
delete :: Ord k => k -> Map k a -> Map k a
adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
lookup :: Ord k => k -> Map k a -> Maybe a
(!) :: Ord k => Map k a -> k -> a
(!?) :: Ord k => Map k a -> k -> Maybe a
findWithDefault :: Ord k => a -> k -> Map k a -> a
member, notMember :: Ord k => k -> Map k a -> Bool
null :: Map k a -> Bool
size :: Map k a -> Int
union :: Ord k => Map k a -> Map k a -> Map k a
unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unions :: (Foldable f, Ord k) => f (Map k a) -> Map k a
unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
map :: (a -> b) -> Map k a -> Map k b
mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
filter :: (a -> Bool) -> Map k a -> Map k a
filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldl, foldl' :: (a -> b -> a) -> a -> Map k b -> a
foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldlWithKey :: (a -> k -> b -> a) -> a -> Map k b -> a
findMin, findMax :: Map k a -> (k, a)
lookupMin, lookupMax :: Map k a -> Maybe (k, a)
deleteMin, deleteMax :: Map k a -> Map k a

module Data.Map.Strict where
import Data.Map

module Data.IORef where
data IORef a
instance Eq (IORef a)
newIORef :: a -> IO (IORef a)
readIORef :: IORef a -> IO a
writeIORef :: IORef a -> a -> IO ()
modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()

module Text.Read where
import Prelude (Read (..), read, reads)
readMaybe :: Read a => String -> Maybe a
readEither :: Read a => String -> Either String a

module Debug.Trace where
trace :: String -> a -> a
traceShow :: Show a => a -> b -> b
traceShowId :: Show a => a -> a

module System.IO where
import Prelude (putChar, putStr, putStrLn, print, getChar, getLine, getContents, readLn, readIO, interact)
import Prelude (readFile, writeFile, appendFile)
data Handle deriving (Eq, Show)
data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum)
data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)
stdin, stdout, stderr :: Handle
openFile :: FilePath -> IOMode -> IO Handle
withFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r
hClose, hFlush :: Handle -> IO ()
hIsEOF, hGetEcho, hReady :: Handle -> IO Bool
isEOF :: IO Bool
hSetEcho :: Handle -> Bool -> IO ()
hSetBuffering :: Handle -> BufferMode -> IO ()
hGetBuffering :: Handle -> IO BufferMode
hGetChar :: Handle -> IO Char
hGetLine, hGetContents :: Handle -> IO String
hPutChar :: Handle -> Char -> IO ()
hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPrint :: Show a => Handle -> a -> IO ()

module System.Environment where
getArgs :: IO [String]
getProgName :: IO String
getEnv :: String -> IO String
lookupEnv :: String -> IO (Maybe String)

module System.Exit where
data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)
exitWith :: ExitCode -> IO a
exitFailure, exitSuccess :: IO a
die :: String -> IO a
