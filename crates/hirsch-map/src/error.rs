/// Why a reference, a read or a setting was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The aligner refused a sequence or a setting.
    #[error(transparent)]
    Align(#[from] hirsch_align::Error),
    /// A record of the reference holds something that is no nucleotide, or is too long.
    #[error("record '{}': {cause}", name.escape_ascii())]
    Record {
        /// Its name.
        name: Vec<u8>,
        /// What is wrong with it.
        cause: hirsch_align::Error,
    },
    /// The reference has more letters than an index can hold.
    #[error("the reference is over the limit of 68,719,476,720 bases")]
    ReferenceTooLong,
    /// The bound is not proven for this scoring or mode.
    #[error("mapping needs {0}")]
    Unsupported(&'static str),
}
