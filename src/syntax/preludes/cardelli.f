/* What the examples of Cardelli's "Basic Polymorphic Typechecking" add to the default prelude. */

zero : Nat → Bool;
times : Nat × Nat → Nat;

cons : ∀X. X × List X → List X;
hd : ∀X. List X → X;
tl : ∀X. List X → List X;
null : ∀X. List X → Bool;
