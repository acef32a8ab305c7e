//! The postman problem that a request poses.

use std::time::{Duration, Instant};

use formats::{Document, Network};
use graph_core::{Cancel, Limits, LinkId};
use postman::{Course, End, Error, Options};
use serde::Deserialize;

use crate::answer::{Answer, Obstacle, Pass, Tour};
use crate::drawings::check_size;
use crate::refusal::Refusal;

/// The command line's default, in seconds.
const USUAL_TIME_LIMIT: f64 = 60.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    document: Document,
    method: Option<String>,
    time_limit: Option<f64>,
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    largest_component: bool,
    #[serde(default)]
    walk: Vec<Pass>,
}

pub(crate) struct Problem {
    pub(crate) title: String,
    pub(crate) network: Network,
    pub(crate) options: Options,
    /// The walk to export, not yet checked.
    pub(crate) walk: Vec<Pass>,
}

impl Problem {
    pub(crate) fn parse(body: &[u8]) -> Result<Self, Refusal> {
        let request: Request = serde_json::from_slice(body)?;
        check_size(request.document.size()).map_err(Refusal::bad_input)?;
        let network = request.document.to_network()?;
        let time = Duration::try_from_secs_f64(request.time_limit.unwrap_or(USUAL_TIME_LIMIT))
            .map_err(|_| Refusal::bad_input("the time limit must be a number of seconds"))?;

        let mut options = Options::new();
        options.limits = Limits::new().with_time(time).with_seed(request.seed);
        options.largest_component = request.largest_component;
        options.start = network.ends.start;
        options.end = match network.ends.end {
            Some(end) => End::At(end),
            None if network.ends.open => End::Free,
            None => End::Closed,
        };
        if let Some(name) = request.method {
            options.method = name.parse().map_err(Refusal::bad_input)?;
        }
        let title = request.document.title().to_owned();
        Ok(Self { title, network, options, walk: request.walk })
    }

    pub(crate) fn solve(&self) -> Result<Answer, Refusal> {
        let (network, started) = (&self.network, Instant::now());
        let mut solution = match postman::solve(&network.graph, &self.options) {
            Ok(solution) => solution,
            Err(error) => return self.explain(error),
        };
        let course = |link: LinkId| Course::new(link.index(), network.bearings(link));
        solution.walk = postman::straighten(&network.graph, &solution.walk, course);
        Ok(Answer::Tour(Box::new(Tour::new(network, &solution, started.elapsed()))))
    }

    /// Whether any walk exists. A solve that is stopped from the outset still settles that.
    pub(crate) fn check(mut self) -> Result<Answer, Refusal> {
        let stopped = Cancel::new();
        stopped.cancel();
        self.options.method = postman::Method::Auto;
        self.options.limits = Limits::new().with_cancel(stopped);
        match postman::solve(&self.network.graph, &self.options) {
            Ok(_) => Ok(Answer::Connected),
            Err(error) => self.explain(error),
        }
    }

    fn explain(&self, error: Error) -> Result<Answer, Refusal> {
        match error {
            Error::Infeasible(found) => Ok(Answer::Obstacle(Obstacle::new(&self.network, &found))),
            Error::Unsupported(reason) => Err(Refusal::bad_input(format_args!(
                "{reason}; the automatic method takes every kind of graph"
            ))),
            error => Err(Refusal::bad_input(error)),
        }
    }
}
