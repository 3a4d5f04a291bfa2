/* What the tapl notation has under every prelude. */

/* With an argument, these four are typed by rules of their own. */
succ : Nat → Nat;
pred : Nat → Nat;
iszero : Nat → Bool;
fix : ∀X. (X → X) → X;

(+) : Nat → Nat → Nat;
(-) : Nat → Nat → Nat;
( * ) : Nat → Nat → Nat;
(<) : Nat → Nat → Bool;
(<=) : Nat → Nat → Bool;
(>) : Nat → Nat → Bool;
(>=) : Nat → Nat → Bool;
(==) : Nat → Nat → Bool;

(!) : ∀X. Ref X → X;
(:=) : ∀X. Ref X → X → Unit;
