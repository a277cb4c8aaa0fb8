//! The papers' figures.

/// In place of a count of nodes, for a run that did not finish.
pub const UNSOLVED: u64 = 0;

/// A system of "An interval extension based on occurrence grouping" (Araya, Neveu and Trombettoni, 2012).
pub struct System {
    pub name: &'static str,
    pub file: &'static str,
    /// Table 1.
    pub widths: [f64; 7],
    /// Table 2: Mohc's nodes without and with grouping.
    pub grouping: Option<[u64; 2]>,
    /// From the slides of Araya's thesis: the nodes of HC4, Box, and Mohc with τ = 0.7 and with τ = 0.99.
    pub contractors: [u64; 4],
}

/// The last row of Table 1.
pub const MEAN_WIDTHS: [f64; 7] = [0.564, 0.822, 0.888, 0.845, 0.874, 0.973, 1.016];

const fn system(
    name: &'static str,
    file: &'static str,
    widths: [f64; 7],
    grouping: Option<[u64; 2]>,
    contractors: [u64; 4],
) -> System {
    System { name, file, widths, grouping, contractors }
}

#[rustfmt::skip]
pub const SYSTEMS: &[System] = &[
    system("Brent", "Brent-10", [0.857, 0.985, 0.987, 0.997, 0.998, 0.999, 1.000],
        Some([3811, 3805]), [3923, 2137, 3815, 3189]),
    system("ButcherA", "Butcher8-a", [0.480, 0.742, 0.863, 0.666, 0.786, 0.963, 1.028],
        Some([UNSOLVED, 288_773]), [180_000_000, 1_700_000, 2_200_000, 324_669]),
    system("Caprasse", "Caprasse", [0.602, 0.883, 0.960, 0.856, 0.953, 1.043, 1.051],
        Some([1251, 867]), [1309, 719, 903, 391]),
    system("Direct kinematics", "Directkin", [0.437, 0.806, 0.885, 0.875, 0.921, 0.979, 1.017],
        None, [1_400_000, UNSOLVED, 9541, 5609]),
    system("Eco9", "Eco9", [0.724, 0.785, 0.888, 0.961, 0.980, 0.976, 1.006],
        Some([6161, 6025]), [6193, 4991, 6037, 4343]),
    system("Fourbar", "Fourbar", [0.268, 0.718, 0.919, 0.380, 0.427, 1.040, 1.038],
        Some([1_069_963, 57_377]), [8_500_000, 732_429, 58_571, 45_695]),
    system("Geneig", "Geneig", [0.450, 0.750, 0.847, 0.823, 0.914, 0.971, 1.032],
        Some([76_465, 13_705]), [205_859, UNSOLVED, 15_341, 6975]),
    system("Hayes", "hayes1", [0.432, 0.966, 0.974, 0.993, 0.994, 0.998, 1.001],
        Some([4599, 4415]), [17_763, 7247, 4437, 1717]),
    system("I5", "I5", [0.775, 0.859, 0.869, 0.925, 0.932, 0.897, 1.005],
        Some([10_399, 9757]), [10_621, UNSOLVED, 9811, 8715]),
    system("Katsura", "Katsura-12", [0.620, 0.853, 0.900, 0.993, 0.999, 0.999, 1.000],
        Some([3711, 3625]), [4251, 3557, 3573, 3151]),
    system("Kin1", "Kin1", [0.765, 0.872, 0.880, 0.983, 0.983, 0.995, 1.001],
        Some([85, 83]), [87, 65, 87, 81]),
    system("Pramanik", "Pramanik", [0.375, 0.728, 0.837, 0.666, 0.689, 0.929, 1.017],
        Some([51_877, 12_651]), [124_661, 23_017, 12_691, 8435]),
    system("Redeco8", "Redeco8", [0.665, 0.742, 0.881, 0.952, 0.972, 0.997, 1.011],
        Some([2285, 2209]), [2441, 1913, 2347, 1537]),
    system("Trigexp2", "Trigexp2-11", [0.904, 0.904, 0.904, 0.942, 0.945, 0.921, 1.002],
        Some([14_299, 14_301]), [15_187, UNSOLVED, 15_099, 7717]),
    system("Trigo1", "Trigo1-0010", [0.483, 0.766, 0.766, 0.814, 0.814, 0.895, 1.000],
        Some([1513, 443]), [2565, 1005, 461, 455]),
    system("Virasoro", "Virasoro", [0.479, 0.738, 0.859, 0.781, 0.795, 1.025, 1.062],
        Some([619_471, 38_389]), [2_600_000, UNSOLVED, 79_211, 38_739]),
    system("Yamamura1", "yamamura8a", [0.272, 0.870, 0.870, 0.758, 0.758, 0.910, 1.000],
        Some([2663, 343]), [3017, 183, 303, 297]),
];

/// From Table 4 of "Exploiting common subexpressions in numerical CSPs" (the same authors, 2008): the name, the file,
/// the nodes as written, with I-CSE-NC and with I-CSE, and how many times faster I-CSE was.
pub const REWRITTEN: &[(&str, &str, [u64; 3], f64)] = &[
    ("Rose", "Rose", [4_000_000, 5711, 5711], 713.0),
    ("Prolog", "Prolog", [4647, 11, 11], 275.0),
    ("EqCombustion", "EQCombustion", [427, 23, 23], 7.0),
    ("Hayes", "hayes1", [17_455, 1675, 1675], 5.7),
    ("Design", "Design", [16_359, 4401, 4401], 3.9),
    ("I5", "I5", [10_619, 4387, 4281], 1.9),
    ("Kin1", "Kin1", [85, 161, 197], 1.35),
    ("Bellido", "Bellido", [4487, 4341, 4341], 1.03),
    ("Eco9", "Eco9", [6205, 6045, 5749], 0.88),
    ("Pramanik", "Pramanik", [124_663, 95_305, 95_305], 0.76),
    ("Caprasse", "Caprasse", [1285, 1311, 1219], 0.67),
    ("Geneig", "Geneig", [362_225, 362_045, 362_045], 0.66),
    ("Katsura-20", "Katsura-20", [62_451, 120_929, 120_929], 0.58),
    ("Trigexp2-19", "Trigexp2-19", [250_178, 7, 7], 77000.0),
    ("ExtendedWood-4", "ExtendedWood-04", [669_485, 35, 35], 6167.0),
    ("Discrete-Integral-6", "Discrete-Integral-6", [86_487, 185, 7], 4500.0),
    ("Brown-7", "Brown-07", [662_415, 2035, 23], 2700.0),
    ("Yamamura-12", "Yamamua1-0012", [364_105, 5647, 445], 200.0),
    ("Trigonometric-10", "Trigo1-0010", [140_512, 19_883, 3339], 27.0),
];
