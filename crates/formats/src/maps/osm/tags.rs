//! What a way's tags mean to each kind of traveller, after the OpenStreetMap wiki.

use crate::Travel;
use crate::maps::Direction;
use crate::maps::lines::Street;

/// Roads open to all, each with its `_link`.
const ROADS: &str =
    "trunk primary secondary tertiary unclassified residential living_street road service";
/// Service roads that lead onto premises, and are no street to a vehicle.
const YARDS: &str = "driveway parking_aisle parking drive-through emergency_access private";
const FOOTWAYS: &str = "footway pedestrian steps";
const WELCOME: &str = "yes designated permissive official";
const BARRED: &str = "no private agricultural forestry military emergency restricted permit psv bus use_sidepath dismount";

fn is_among(value: &str, words: &str) -> bool {
    words.split(' ').any(|word| word.eq_ignore_ascii_case(value.trim()))
}

/// The tags of one way.
pub(in crate::maps) struct Tags<'a, S>(pub(in crate::maps) &'a [(S, S)]);

impl<S: AsRef<str>> Tags<'_, S> {
    pub(in crate::maps) fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|tag| tag.0.as_ref().eq_ignore_ascii_case(key)).map(|tag| tag.1.as_ref())
    }

    /// The value of the first of `keys` that the way has.
    fn first(&self, keys: &str) -> Option<&str> {
        keys.split(' ').find_map(|key| self.get(key))
    }

    fn has(&self, keys: &str, words: &str) -> bool {
        self.first(keys).is_some_and(|value| is_among(value, words))
    }

    /// The street that the way is to a traveller, if any, and whether its direction is in doubt.
    pub(in crate::maps) fn street(&self, travel: Travel) -> Option<(Street, bool)> {
        let kinds = self.get("highway")?.to_ascii_lowercase();
        let mut kinds = kinds.split(';').map(|kind| kind.strip_suffix("_link").unwrap_or(kind));
        let kind = kinds.find(|kind| self.is_open(kind, travel))?;
        let (direction, is_in_doubt) = self.direction(kind, travel)?;
        let name = self.first("name ref").unwrap_or_default().to_owned();
        Some((Street { name, direction, required: true }, is_in_doubt))
    }

    fn is_open(&self, kind: &str, travel: Travel) -> bool {
        // The most specific tag decides.
        let (own, general) = match travel {
            Travel::Drive => ("motorcar motor_vehicle", "vehicle access"),
            Travel::Bike => ("bicycle", "vehicle access"),
            Travel::Walk => ("foot", "access"),
        };
        let is_for_motors = kind == "motorway" || self.has("motorroad", "yes");
        let (is_usual, is_possible) = match travel {
            Travel::Drive => {
                let is_yard = kind == "service" && self.has("service", YARDS);
                (kind == "motorway" || is_among(kind, ROADS) && !is_yard, kind == "track")
            }
            Travel::Bike => (
                is_among(kind, ROADS) || is_among(kind, "cycleway path track"),
                is_among(kind, "footway pedestrian bridleway"),
            ),
            Travel::Walk => (
                is_among(kind, ROADS) || is_among(kind, FOOTWAYS) || is_among(kind, "path track"),
                is_among(kind, "cycleway bridleway"),
            ),
        };
        let is_excluded = is_for_motors && travel != Travel::Drive;
        let access = self.first(own).or_else(|| self.first(general));
        let is_barred =
            access.is_some_and(|values| values.split(';').all(|value| is_among(value, BARRED)));
        let counts =
            if self.has(own, WELCOME) { is_usual || is_possible } else { is_usual && !is_excluded };
        counts && !is_barred && !self.has("area", "yes")
    }

    /// `None` if the direction changes with the hour.
    fn direction(&self, kind: &str, travel: Travel) -> Option<(Direction, bool)> {
        let lanes = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];
        let has_contraflow = lanes.iter().any(|key| {
            self.has(key, "opposite opposite_lane opposite_track opposite_share_busway")
        });
        let stated = match travel {
            Travel::Drive => {
                self.first("oneway:motorcar oneway:motor_vehicle oneway:vehicle oneway")
            }
            Travel::Bike => self
                .get("oneway:bicycle")
                .or(has_contraflow.then_some("no"))
                .or_else(|| self.first("oneway:vehicle oneway")),
            Travel::Walk => self.get("oneway:foot").or(Some("no")),
        };
        let is_implied = kind == "motorway" || self.has("junction", "roundabout circular");
        let implied = if is_implied { Direction::Forward } else { Direction::Both };
        match stated {
            None => Some((implied, false)),
            Some(value) if is_among(value, "reversible") => None,
            Some(value) => Some(
                Direction::parse(value).map(|direction| (direction, false)).unwrap_or_else(|| {
                    // Of a list such as "yes; no", the one-way reading is the safe one.
                    let one_way = value
                        .split(';')
                        .filter_map(Direction::parse)
                        .find(|&direction| direction != Direction::Both);
                    (one_way.unwrap_or(implied), true)
                }),
            ),
        }
    }
}
