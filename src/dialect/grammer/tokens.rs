//! The calculator's token codes, and the text that it shows for each.

/// The tokens other than digits and letters, in order of their codes.
#[rustfmt::skip]
const SPELLINGS: &[(u16, &str)] = &[
    (0x01, "▶DMS"), (0x02, "▶Dec"), (0x03, "▶Frac"), (0x04, "→"), (0x06, "["), (0x07, "]"), (0x08, "{"), (0x09, "}"),
    (0x0A, "ʳ"), (0x0B, "°"), (0x0C, "⁻¹"), (0x0D, "²"), (0x0E, "ᵀ"), (0x0F, "³"), (0x10, "("), (0x11, ")"),
    (0x13, "pxl-Test("), (0x14, "augment("), (0x19, "max("), (0x1A, "min("), (0x1B, "R▶Pr("), (0x1C, "R▶Pθ("),
    (0x1D, "P▶Rx("), (0x1E, "P▶Ry("), (0x21, "mean("), (0x22, "solve("), (0x29, " "), (0x2A, "\""), (0x2B, ","),
    (0x2C, "𝑖"), (0x2D, "!"), (0x3A, "."), (0x3B, "ᴇ"), (0x3C, " or "), (0x3D, " xor "), (0x3E, ":"), (0x3F, "\n"),
    (0x40, " and "), (0x5B, "θ"), (0x5F, "prgm"), (0x69, "Float"), (0x6A, "="), (0x6B, "<"), (0x6C, ">"), (0x6D, "≤"),
    (0x6E, "≥"), (0x6F, "≠"), (0x70, "+"), (0x71, "-"), (0x72, "Ans"), (0x73, "Fix "), (0x75, "Full"), (0x76, "Func"),
    (0x77, "Param"), (0x82, "*"), (0x83, "/"), (0x85, "ClrDraw"), (0x93, "Text("), (0x95, " nCr "),
    (0x98, "StorePic "), (0x99, "RecallPic "), (0x9C, "Line("), (0x9D, "Vertical "), (0x9E, "Pt-On("),
    (0x9F, "Pt-Off("), (0xA0, "Pt-Change("), (0xA1, "Pxl-On("), (0xA2, "Pxl-Off("), (0xA3, "Pxl-Change("),
    (0xA4, "Shade("), (0xA5, "Circle("), (0xA6, "Horizontal "), (0xA7, "Tangent("), (0xAB, "rand"), (0xAC, "π"),
    (0xAD, "getKey"), (0xAE, "'"), (0xAF, "?"), (0xB0, "⁻"), (0xB1, "int("), (0xB2, "abs("), (0xB8, "not("),
    (0xB9, "iPart("), (0xBC, "√("), (0xBE, "ln("), (0xBF, "e^("), (0xC0, "log("), (0xC1, "10^("), (0xC2, "sin("),
    (0xC3, "sin⁻¹("), (0xC4, "cos("), (0xC5, "cos⁻¹("), (0xC6, "tan("), (0xC7, "tan⁻¹("), (0xC8, "sinh("),
    (0xC9, "sinh⁻¹("), (0xCA, "cosh("), (0xCB, "cosh⁻¹("), (0xCC, "tanh("), (0xCD, "tanh⁻¹("), (0xCE, "If "),
    (0xCF, "Then"), (0xD0, "Else"), (0xD1, "While "), (0xD2, "Repeat "), (0xD3, "For("), (0xD4, "End"),
    (0xD5, "Return"), (0xD6, "Lbl "), (0xD7, "Goto "), (0xD8, "Pause "), (0xD9, "Stop"), (0xDA, "IS>("),
    (0xDB, "DS<("), (0xDC, "Input "), (0xDE, "Disp "), (0xDF, "DispGraph"), (0xE0, "Output("), (0xE1, "ClrHome"),
    (0xE2, "Fill("), (0xE6, "Menu("), (0xE7, "Send("), (0xE8, "Get("), (0xEB, "ʟ"), (0xF0, "^"), (0xAA00, "Str1"),
    (0xAA01, "Str2"), (0xAA02, "Str3"), (0xAA03, "Str4"), (0xAA04, "Str5"), (0xAA05, "Str6"), (0xAA06, "Str7"),
    (0xAA07, "Str8"), (0xAA08, "Str9"), (0xAA09, "Str0"), (0xBB05, "▶Nom("), (0xBB08, "lcm("), (0xBB09, "gcd("),
    (0xBB0A, "randInt("), (0xBB0C, "sub("), (0xBB0F, "inString("), (0xBB25, "conj("), (0xBB2A, "expr("),
    (0xBB2B, "length("), (0xBB31, "𝑒"), (0xBB4B, "Pmt_End"), (0xBB4C, "Pmt_Bgn"), (0xBB54, "DelVar "),
    (0xBB64, "G-T"), (0xBB68, "Archive "), (0xBB69, "UnArchive "), (0xBB6A, "Asm("), (0xBB6C, "AsmPrgm"),
    (0xBB6E, "Á"), (0xBB6F, "À"), (0xBB70, "Â"), (0xBB71, "Ä"), (0xBB72, "á"), (0xBB73, "à"), (0xBB74, "â"),
    (0xBB75, "ä"), (0xBB76, "É"), (0xBB77, "È"), (0xBB78, "Ê"), (0xBB79, "Ë"), (0xBB7A, "é"), (0xBB7B, "è"),
    (0xBB7C, "ê"), (0xBB7D, "ë"), (0xBB7F, "Ì"), (0xBB80, "Î"), (0xBB81, "Ï"), (0xBB82, "í"), (0xBB83, "ì"),
    (0xBB84, "î"), (0xBB85, "ï"), (0xBB86, "Ó"), (0xBB87, "Ò"), (0xBB88, "Ô"), (0xBB89, "Ö"), (0xBB8A, "ó"),
    (0xBB8B, "ò"), (0xBB8C, "ô"), (0xBB8D, "ö"), (0xBB8E, "Ú"), (0xBB8F, "Ù"), (0xBB90, "Û"), (0xBB91, "Ü"),
    (0xBB92, "ú"), (0xBB93, "ù"), (0xBB94, "û"), (0xBB95, "ü"), (0xBB96, "Ç"), (0xBB97, "ç"), (0xBB98, "Ñ"),
    (0xBB99, "ñ"), (0xBB9A, "´"), (0xBB9B, "`"), (0xBB9C, "¨"), (0xBB9D, "¿"), (0xBB9E, "¡"), (0xBB9F, "α"),
    (0xBBA0, "β"), (0xBBA1, "γ"), (0xBBA2, "Δ"), (0xBBA3, "δ"), (0xBBA4, "ε"), (0xBBA5, "λ"), (0xBBA6, "μ"),
    (0xBBA7, "π"), (0xBBA8, "ρ"), (0xBBA9, "Σ"), (0xBBAB, "Φ"), (0xBBAC, "Ω"), (0xBBAE, "χ"), (0xBBCB, "σ"),
    (0xBBCC, "τ"), (0xBBCD, "Í"), (0xBBCF, "~"), (0xBBD1, "@"), (0xBBD2, "#"), (0xBBD3, "$"), (0xBBD4, "&"),
    (0xBBD5, "`"), (0xBBD6, ";"), (0xBBD7, "\\"), (0xBBD8, "|"), (0xBBD9, "_"), (0xBBDA, "%"), (0xBBDB, "…"),
    (0xBBDC, "∠"), (0xBBDD, "ß"), (0xBBDE, "ˣ"), (0xBBDF, "ᴛ"), (0xBBE0, "₀"), (0xBBE1, "₁"), (0xBBE2, "₂"),
    (0xBBE3, "₃"), (0xBBE4, "₄"), (0xBBE5, "₅"), (0xBBE6, "₆"), (0xBBE7, "₇"), (0xBBE8, "₈"), (0xBBE9, "₉"),
    (0xBBEA, "₁₀"), (0xBBEB, "◄"), (0xBBEC, "►"), (0xBBED, "↑"), (0xBBEE, "↓"), (0xBBF0, "×"), (0xBBF1, "∫"),
    (0xBBF4, "√"),
];

/// Whether a token that starts with this byte has a second.
pub fn is_prefix(byte: u8) -> bool {
    matches!(byte, 0x5C..=0x5E | 0x60..=0x63 | 0x7E | 0xAA | 0xBB | 0xEF)
}

/// `None` for a token that Grammer has no use for.
pub fn spelling(code: u16) -> Option<&'static str> {
    const CAPITALS_AND_DIGITS: &str = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const SMALL_LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
    let nth = |text: &'static str, index: u16| text.get(usize::from(index)..=usize::from(index));
    match code {
        0x30..=0x39 | 0x41..=0x5A => nth(CAPITALS_AND_DIGITS, code - 0x30),
        // The small letters skip the code that is also their prefix.
        0xBBB0..=0xBBBA => nth(SMALL_LETTERS, code - 0xBBB0),
        0xBBBC..=0xBBCA => nth(SMALL_LETTERS, code - 0xBBB1),
        _ => SPELLINGS.binary_search_by_key(&code, |&(code, _)| code).ok().map(|index| SPELLINGS[index].1),
    }
}

pub fn spellings() -> impl Iterator<Item = &'static str> {
    SPELLINGS.iter().map(|&(_, spelling)| spelling)
}

pub fn code(spelling: &str) -> Option<u16> {
    SPELLINGS.iter().find(|&&(_, known)| known == spelling).map(|&(code, _)| code)
}

/// Whether the token is only for text, even if it looks like one with a meaning, as a second `π` does.
pub fn is_only_text(code: u16) -> bool {
    match code {
        0x09 | 0x0C | 0x0E | 0x0F => true,
        0xBBB0..=0xBBCA => false,
        _ => code >= 0xBB6E,
    }
}
