/* The default prelude of the tapl notation: chapters 11 and 13 of the book, as constants. */

unit : Unit;

pair : ∀X Y. X → Y → X × Y;
fst : ∀X Y. X × Y → X;
snd : ∀X Y. X × Y → Y;

nil : ∀X. List X;
cons : ∀X. X → List X → List X;
head : ∀X. List X → X;
tail : ∀X. List X → List X;
isnil : ∀X. List X → Bool;

ref : ∀X. X → Ref X;
