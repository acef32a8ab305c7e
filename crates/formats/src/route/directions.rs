//! A route as a table, with directions where it has a place.

use std::f64::consts::{PI, TAU};
use std::io::{self, Write};

use graph_core::Cost;

use super::{Pass, Route, is_u_turn};
use crate::write_csv::inert;

/// The largest bend, in degrees, that is straight on, that is slight, and that is not sharp.
const BENDS: [f64; 3] = [25.0, 50.0, 135.0];
const COMPASS: [&str; 8] =
    ["east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast"];

impl Route<'_> {
    /// Writes one row a step: `step,link,from,to,name,cost,total,deadhead`. A step is deadhead unless
    /// it is the first cheapest pass along a required link.
    ///
    /// A network that [is placed](crate::Network::is_placed) also gets `turn`, `instruction`, and the
    /// step's first point. An instruction stands only where there is something to do. With stops,
    /// the column `stop` numbers the steps that begin at one.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let (network, passes, is_placed) = (self.network, self.passes(), self.network.is_placed());
        let mut writer = csv::Writer::from_writer(out);
        let mut header = vec!["step", "link", "from", "to", "name", "cost", "total", "deadhead"];
        let mut directions = Vec::new();
        if is_placed {
            header.extend(["turn", "instruction"]);
            header.extend(if network.is_geographic() { ["lon", "lat"] } else { ["x", "y"] });
            directions = self.directions(&passes);
        }
        header.extend((!self.stops.is_empty()).then_some("stop"));
        writer.write_record(header)?;
        let mut stops = self.stops.iter().zip(1usize..).peekable();
        let mut total: Cost = 0;
        for (place, Pass { step, cost, serves, .. }) in passes.iter().enumerate() {
            total = total.saturating_add(*cost);
            let mut row = vec![(place + 1).to_string(), step.link.to_string()];
            let names = [
                network.ids.key(step.from),
                network.ids.key(step.to),
                network.link_name(step.link).unwrap_or_default(),
            ];
            row.extend(names.map(|name| inert(name).into_owned()));
            row.extend([*cost, total].map(|cost| network.scale.amount(cost).to_string()));
            row.push(if *serves { "no" } else { "yes" }.into());
            if let Some(((turn, instruction), point)) =
                directions.get(place).zip(network.point(step.from))
            {
                row.extend([
                    (*turn).to_owned(),
                    instruction.clone(),
                    point.x.to_string(),
                    point.y.to_string(),
                ]);
            }
            let stop = stops.next_if(|stop| *stop.0 == step.from).map(|stop| stop.1.to_string());
            row.extend((!self.stops.is_empty()).then(|| stop.unwrap_or_default()));
            writer.write_record(row)?;
        }
        writer.flush()
    }

    /// For each pass, the turn onto it and the instruction, if it needs one.
    fn directions(&self, passes: &[Pass]) -> Vec<(&'static str, String)> {
        let network = self.network;
        let name = |place: usize| network.link_name(passes[place].step.link);
        let bearings = |pass: &Pass| {
            network
                .bearings(pass.step.link)
                .map(|[tail, head]| if pass.is_forward { [tail, head] } else { [head, tail] })
        };
        let turn = |place: usize| match place.checked_sub(1).map(|before| &passes[before]) {
            None => "start",
            Some(before) if is_u_turn(before.step, passes[place].step) => "u-turn",
            Some(before) => bearings(before)
                .zip(bearings(&passes[place]))
                .map_or("straight", |(came, go)| turn_name(go[0] - came[1])),
        };
        let mut directions: Vec<_> =
            (0..passes.len()).map(|place| (turn(place), String::new())).collect();
        let mut leg: Cost = 0;
        for (place, (turn, instruction)) in directions.iter_mut().enumerate().rev() {
            leg = leg.saturating_add(passes[place].cost);
            let (action, joint) = match *turn {
                "straight" if name(place - 1) == name(place) => continue,
                "slight left" | "slight right"
                    if name(place).is_some() && name(place - 1) == name(place) =>
                {
                    continue;
                }
                "straight" => ("Continue".to_owned(), "onto"),
                "start" => (
                    bearings(&passes[0])
                        .map_or("Start".into(), |[first, _]| format!("Head {}", compass(first))),
                    "on",
                ),
                "u-turn" => ("Make a U-turn".to_owned(), "on"),
                side => (format!("Turn {side}"), "onto"),
            };
            let street = name(place).map(|name| format!(" {joint} {name}")).unwrap_or_default();
            let length = network.scale.amount(std::mem::take(&mut leg));
            let length = if network.in_metres {
                format!("{} m", length.to_decimals(0))
            } else {
                length.to_string()
            };
            *instruction = format!("{action}{street} for {length}");
        }
        directions
    }
}

/// `angle` is from the street that was left, looking back along it, to the street that is taken.
fn turn_name(angle: f64) -> &'static str {
    let leftward = (angle.rem_euclid(TAU) - PI).to_degrees();
    let names = [
        ["straight"; 2],
        ["slight right", "slight left"],
        ["right", "left"],
        ["sharp right", "sharp left"],
    ];
    names[BENDS.iter().filter(|&&bend| leftward.abs() > bend).count()][usize::from(leftward > 0.0)]
}

fn compass(bearing: f64) -> &'static str {
    COMPASS[(bearing.rem_euclid(TAU) / TAU * 8.0).round() as usize % 8]
}
