package rubato.search.core;

/** Whose hold an entry of a {@link rubato.model.geometry.HoldIndex} is, and which of its zones. */
record Claim(int robot, int zone) {}
