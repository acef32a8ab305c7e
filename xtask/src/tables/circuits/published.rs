//! The figures of the paper's tables, and the instances that give them.

use crate::generate::routes::{P_N19, P_N20};

/// The capacity of both instances.
const CAPACITY: i64 = 160;

#[derive(Clone, Copy)]
pub(super) enum Varies {
    Capacity,
    Vertices,
}

impl Varies {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Capacity => "capacity",
            Self::Vertices => "vertices",
        }
    }
}

pub(super) struct Published {
    pub(super) number: u8,
    pub(super) name: &'static str,
    pub(super) demands: &'static [i64],
    /// What the last demand must have been, where the paper's counts are not the instance's.
    pub(super) last_demand: Option<i64>,
    pub(super) varies: Varies,
    pub(super) remark: &'static str,
    /// The setting, the routes and the seconds.
    pub(super) rows: &'static [(usize, u128, f64)],
}

impl Published {
    /// The demands and the capacity of a row.
    pub(super) fn instance(&self, setting: usize) -> (Vec<i64>, i64) {
        let mut demands = self.demands.to_vec();
        if let Some(demand) = self.last_demand {
            demands[self.demands.len() - 1] = demand;
        }
        match self.varies {
            Varies::Capacity => (demands, setting as i64),
            Varies::Vertices => (demands[..setting].to_vec(), CAPACITY),
        }
    }
}

const FIRST_VERTICES: &str = "\
The paper heads these rows with a maximum number of customers. Its counts are those of the **first
N vertices** of the instance, the depot included, at capacity 160.";

pub(super) const TABLE_3: Published = Published {
    number: 3,
    name: "P-n19-k2",
    demands: &P_N19,
    last_demand: None,
    varies: Varies::Capacity,
    remark: "The paper calls the instance P-n19-k8. Its counts are those of P-n19-k2.",
    rows: &[
        (20, 35, 0.00000691414),
        (30, 287, 0.0000519753),
        (40, 2_038, 0.000374079),
        (50, 12_102, 0.00238895),
        (60, 68_464, 0.01337),
        (70, 370_104, 0.045799),
        (80, 1_911_666, 0.20923),
        (90, 8_832_708, 0.936344),
        (100, 39_341_628, 4.25803),
        (110, 168_744_852, 17.7517),
        (120, 665_916_420, 68.7331),
        (130, 2_533_068_060, 263.79),
    ],
};

pub(super) const TABLE_4: Published = Published {
    number: 4,
    name: "P-n20-k2",
    demands: &P_N20,
    last_demand: Some(5),
    varies: Varies::Capacity,
    remark: "\
The paper's counts are those of P-n20-k2 with its **last demand 5 instead of 15**, which is the
instance timed here. The last column has the counts of the instance as published.",
    rows: &[
        (20, 148, 0.0000150204),
        (30, 1_592, 0.000305891),
        (40, 15_181, 0.00304484),
        (50, 115_657, 0.0161819),
        (60, 864_479, 0.0983529),
        (70, 5_621_569, 0.623109),
        (80, 32_160_061, 3.71014),
        (90, 169_610_407, 19.5176),
        (100, 843_931_063, 92.4437),
        (110, 3_920_170_111, 427.123),
        (120, 16_593_437_479, 1795.33),
        (130, 67_516_543_879, 7300.29),
    ],
};

pub(super) const TABLE_5: Published = Published {
    number: 5,
    name: "P-n19-k2",
    demands: &P_N19,
    last_demand: None,
    varies: Varies::Vertices,
    remark: FIRST_VERTICES,
    rows: &[
        (3, 4, 0.000000953674),
        (4, 15, 0.00000214577),
        (5, 64, 0.00000286102),
        (6, 325, 0.0000140667),
        (7, 1_956, 0.000154018),
        (8, 13_699, 0.00119901),
        (9, 64_240, 0.00469112),
        (10, 371_529, 0.0272911),
        (11, 1_951_300, 0.1396),
        (12, 14_912_311, 1.12814),
        (13, 69_221_904, 5.44963),
        (14, 221_762_845, 18.5566),
        (15, 1_066_574_404, 93.2458),
    ],
};

pub(super) const TABLE_6: Published = Published {
    number: 6,
    name: "P-n20-k2",
    demands: &P_N20,
    last_demand: None,
    varies: Varies::Vertices,
    remark: FIRST_VERTICES,
    rows: &[
        (3, 4, 0.000000953674),
        (4, 15, 0.00000190735),
        (5, 64, 0.00000286102),
        (6, 325, 0.0000138283),
        (7, 1_956, 0.0000898838),
        (8, 13_699, 0.000653982),
        (9, 64_240, 0.0044601),
        (10, 416_889, 0.0290689),
        (11, 2_883_700, 0.193064),
        (12, 18_465_511, 1.39347),
        (13, 95_636_544, 7.43555),
        (14, 719_639_245, 57.5324),
        (15, 2_333_045_764, 206.304),
    ],
};
