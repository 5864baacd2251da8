//! Why a system is refused.

/// A coordinate system that is not understood, or that positions cannot be moved in and out of.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is no code, PROJ string or WKT, or is a broken one.
    #[error(
        "the coordinate system is not understood: {0}; give an EPSG code, such as EPSG:4326 for \
         longitude and latitude"
    )]
    NotUnderstood(String),

    /// The code is not among the built-in definitions.
    #[error(
        "the coordinate system {0} is not known; give its WKT, or reproject the data to EPSG:4326"
    )]
    UnknownCode(String),

    /// The system uses a projection, a parameter or axes that are not implemented.
    #[error("{0} is not supported; reproject the data to EPSG:4326")]
    Unsupported(String),

    /// The parameters describe no projection or datum.
    #[error(
        "the parameters of the coordinate system are not valid; give an EPSG code, or reproject \
         the data to EPSG:4326"
    )]
    Parameters(#[source] Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    pub(crate) fn parameters(source: proj4rs::errors::Error) -> Self {
        Self::Parameters(Box::new(source))
    }
}
