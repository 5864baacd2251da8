//! Where the built-in definitions are wrong in a way that no rule can tell.

use crate::statement::Helmert;

/// Numbers in the definitions that EPSG has since corrected, each with its correction.
pub(crate) const NUMBERS: [(&str, &str); 2] = [
    // The meridian of Madrid.
    ("-3.687938888888889", "-3.687375"),
    // The false easting of RSO Malaya, which is 40,000 chains and not metres.
    ("1988.392164223695", "40000"),
];

/// Codes that EPSG withdrew as wrong and that software reads in two ways, with their successors.
pub(crate) const AMBIGUOUS: [(u32, u32); 4] =
    [(6996, 7131), (6997, 7132), (26591, 3003), (26592, 3004)];

/// Shifts that are missing or wrong, by the code of the geographic system.
pub(crate) const SHIFTS: [(u32, Helmert); 5] = [
    // Korean 1985.
    (4162, [-115.8, 474.99, 674.11, 1.16, -2.31, -1.63, 6.43]),
    // NAD27: the mean over the contiguous United States.
    (4267, [-8.0, 160.0, 176.0, 0.0, 0.0, 0.0, 0.0]),
    // Fatu Iva 72, whose rotations have the wrong sign.
    (4688, [347.175, 1077.618, 2623.677, 33.9058, -70.6776, 9.4013, 186.0647]),
    // MGI (Ferro), which has the Balkans' shift for Austria's.
    (4805, [577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232]),
    // DB_REF, of the German railways.
    (5681, [584.9636, 107.7175, 413.8067, 1.1155, 0.2824, -3.1384, 7.9922]),
];
