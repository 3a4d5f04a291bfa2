(* What the sml notation has under every prelude: the operators.

   The types int, real, bool, char, string, unit, exn, list, ref and array are built in. *)

infix 7 * / div mod
infix 6 + - ^
infixr 5 :: @
infix 4 = <> > >= < <=
infix 3 := o
infix 0 before;

(* The types that ''a, 'Num and 'Ord stand for. Tuples and data types add to the first. *)
overload Eq = int | bool | char | string | unit | ''a list | 'a ref | 'a array;
overload Num = int | real;
overload Ord = int | real | char | string;

val nil : 'a list
val op :: : 'a * 'a list -> 'a list
val op @ : 'a list * 'a list -> 'a list
val op ^ : string * string -> string

val op + : 'Num * 'Num -> 'Num
val op - : 'Num * 'Num -> 'Num
val op * : 'Num * 'Num -> 'Num
val ~ : 'Num -> 'Num
val op / : real * real -> real
val op div : int * int -> int
val op mod : int * int -> int

val op = : ''a * ''a -> bool
val op <> : ''a * ''a -> bool
val op < : 'Ord * 'Ord -> bool
val op > : 'Ord * 'Ord -> bool
val op <= : 'Ord * 'Ord -> bool
val op >= : 'Ord * 'Ord -> bool

val ! : 'a ref -> 'a
val op := : 'a ref * 'a -> unit
