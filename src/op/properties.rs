//! The columns of the op table that most rows leave empty. A row names the methods below that apply to it.

/// What there is to know about an op besides its meaning.
#[derive(Clone, Copy)]
pub struct Properties {
    /// Its two inputs may change places. The bits of a NaN may then differ, but no program can see them.
    pub commutes: bool,
    /// It prints, reads or waits.
    pub transfers: bool,
    /// It may loop, wait, or work on numbers or texts of any length.
    pub is_unbounded: bool,
    /// It needs the state of a run, and yet machine code carries it out without the interpreter.
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only machine code asks"))]
    pub is_native: bool,
    /// Machine code has the interpreter carry it out, but through a function of its own, and so at no extra cost.
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only machine code asks"))]
    pub is_direct: bool,
    /// Its result is a rational that may not be in lowest terms.
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only machine code asks"))]
    pub is_unreduced: bool,
    /// It divides, which takes machine code several guards and cases.
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only machine code asks"))]
    pub divides: bool,
    /// Roughly the most time that it takes, in additions. Long numbers and texts are charged as they are made.
    pub weight: u16,
}

impl Properties {
    pub(super) const PLAIN: Self = Self {
        commutes: false,
        transfers: false,
        is_unbounded: false,
        is_native: false,
        is_direct: false,
        is_unreduced: false,
        divides: false,
        weight: 1,
    };

    pub(super) const fn commutes(self) -> Self {
        Self { commutes: true, ..self }
    }

    pub(super) const fn transfers(self) -> Self {
        Self { transfers: true, ..self.slow() }
    }

    pub(super) const fn unbounded(self) -> Self {
        Self { is_unbounded: true, ..self }
    }

    pub(super) const fn native(self) -> Self {
        Self { is_native: true, ..self }
    }

    pub(super) const fn direct(self) -> Self {
        Self { is_direct: true, ..self }
    }

    pub(super) const fn unreduced(self) -> Self {
        Self { is_unreduced: true, ..self }
    }

    pub(super) const fn divides(self) -> Self {
        Self { divides: true, ..self }
    }

    /// It calls a function of some length.
    pub(super) const fn slow(self) -> Self {
        self.at_least(32)
    }

    /// It may go through the whole memory.
    pub(super) const fn scans(self) -> Self {
        self.at_least(8192)
    }

    const fn at_least(self, weight: u16) -> Self {
        Self { weight: if self.weight < weight { weight } else { self.weight }, ..self }
    }
}
