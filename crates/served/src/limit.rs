/// How far, relative, a float sum may be past a limit and still count as at it. The engine allows
/// a maximum distance the same.
pub(crate) const ROUNDING_ALLOWANCE: f64 = 1e-12;

pub(crate) fn is_within(distance: f64, limit: f64) -> bool {
    distance <= limit * (1.0 + ROUNDING_ALLOWANCE)
}
