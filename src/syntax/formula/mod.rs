//! Types, equations and substitutions, in every spelling.
