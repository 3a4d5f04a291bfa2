(* What the ocaml notation has under every prelude: the operators.

   The types int, float, bool, char, string, unit, exn, list, ref, array and lazy_t are built in. *)

val ( :: ) : 'a * 'a list -> 'a list

val ( + ) : int -> int -> int
val ( - ) : int -> int -> int
val ( * ) : int -> int -> int
val ( / ) : int -> int -> int
val ( mod ) : int -> int -> int
val ( ~- ) : int -> int
val ( ~+ ) : int -> int

val ( +. ) : float -> float -> float
val ( -. ) : float -> float -> float
val ( *. ) : float -> float -> float
val ( /. ) : float -> float -> float
val ( ** ) : float -> float -> float
val ( ~-. ) : float -> float
val ( ~+. ) : float -> float

val ( = ) : 'a -> 'a -> bool
val ( <> ) : 'a -> 'a -> bool
val ( < ) : 'a -> 'a -> bool
val ( > ) : 'a -> 'a -> bool
val ( <= ) : 'a -> 'a -> bool
val ( >= ) : 'a -> 'a -> bool
val ( == ) : 'a -> 'a -> bool
val ( != ) : 'a -> 'a -> bool

val ( && ) : bool -> bool -> bool
val ( || ) : bool -> bool -> bool

val ( ^ ) : string -> string -> string
val ( @ ) : 'a list -> 'a list -> 'a list

val ( ! ) : 'a ref -> 'a
val ( := ) : 'a ref -> 'a -> unit
