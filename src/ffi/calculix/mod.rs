//! CalculiX. Our own build states what it is doing (`stated`). Other builds have only the 30 arguments of a
//! user material (`native`), from which `guess` works out the rest. Both end in `point`.

mod cutback;
mod guess;
mod native;
mod orientation;
mod point;
mod stated;
