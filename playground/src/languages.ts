// What the page says about each language.

import type { DialectName, Field } from "./protocol";

export interface Language {
  title: string;
  author: string;
  /** For colour only. The engine decides what a text means. */
  comment?: RegExp;
  string?: RegExp;
  variable?: RegExp;
  symbols: string[];
  /** Those that its programs have a use for. */
  fields: Field[];
  crib: [form: string, meaning: string][];
}

export const LANGUAGES: Record<DialectName, Language> = {
  mathpp: {
    title: "Math++",
    author: "SuperJedi224",
    fields: ["input", "seed"],
    symbols: [],
    crib: [
      ["2*a", "Print a value. All are 64-bit floats"],
      ["a+1>a", "Store it. > means “into”, never “greater”"],
      ["?>n", "Read a number from the input"],
      ["x>{i}", "Store in the map; {i} reads it"],
      ["4>$", "Jump to line 4. Line 0 ends the program"],
      ["!x  _x", "1 for zero, else 0; the floor"],
      ["5+7*!r>$", "Go to line 12 if r is 0, else to line 5"],
      ["!!(abs(b-a)+(b-a))", "1 if a is less than b"],
    ],
  },
  floor: {
    title: "Floor",
    author: "bsoelch",
    fields: ["arguments", "argumentForm", "resultForm", "decimals"],
    comment: /^#.*/,
    symbols: ["²", "³"],
    crib: [
      ["1/3 + 1/6", "Every value is an exact fraction"],
      ["g: x y -> x + 2y", "Define a function"],
      ["f: n -> g n 1", "A run calls f with the arguments"],
      ["g^n x y", "Apply g to x, n times over: the only loop"],
      ["floor x", "Round down"],
      ["-floor(-x/(x²+1))", "1 if x is positive, else 0"],
    ],
  },
  grammer: {
    title: "Grammer",
    author: "Zeda Thomas",
    fields: ["seed"],
    comment: /^\/\/.*/,
    string: /^"[^"→]*"?/,
    symbols: ["→", "θ", "⁻", "²", "√(", "≠", "≤", "≥", "π", "ᴇ", "°", "▶Frac", "𝑒"],
    crib: [
      ["2*3+4", "14: math runs from right to left, in 16 bits"],
      ["2*3:+4", "10: a colon does the work of brackets"],
      ["A+1→A", "Store. You can type -> for →"],
      ["For(I,1,10 … End", "Loop. So do While and Repeat"],
      ["If A>3", "Skip the next line unless this holds"],
      ["Text('0,0,A", "Print a number"],
      ['Text(0,0,"HI', "Print a string"],
      ["1.5*.2.", "A point marks floats, and their operators"],
    ],
  },
  uscript: {
    title: "uScript",
    author: "userx007",
    fields: [],
    comment: /^#.*/,
    variable: /^\$\w+/,
    symbols: [],
    crib: [
      ["x ?= text", "Set a macro; $x puts its text in"],
      ["y ?= MATH $x ** 2", "Compute"],
      ["PRINT y is $y", "Print a line"],
      ["i ?= REPEAT l 5", "Loop, up to END_REPEAT l"],
      ["IF EVAL $x < 2 :NUM GOTO a", "Jump forward to LABEL a"],
      ["A [= 3, 5, 8", "An array: $A.0, $A.$i, $A.SIZE"],
      ["DELAY 200 ms", "Wait"],
    ],
  },
  hatemath: {
    title: "hatemath",
    author: "Saketh Suresh",
    fields: [],
    comment: /^[^[\]<>+*/-]+/,
    symbols: [],
    crib: [
      [">  <  [", "Make X zero, a space, or None"],
      ["+  -", "Step an integer"],
      ["*  /", "Step a character through a to z"],
      ["]", "Print X"],
    ],
  },
};
