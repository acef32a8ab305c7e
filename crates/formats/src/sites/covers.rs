//! Who covers whom, given outright.

use graph_core::{Ids, VertexId};

use crate::columns::folded;
use crate::error::quoted;
use crate::names::Names;
use crate::table::{Preview, Table};
use crate::{Error, Note, ReadOptions, Text};

/// Customers, each with the sites that cover it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Covers {
    /// The name of each customer.
    pub customers: Ids,
    /// By customer: its sites.
    pub sites: Vec<Vec<VertexId>>,
}

impl Covers {
    /// Reads a CSV list with the columns `customer` and `site`, one pair a row, in linear time.
    /// A row with a blank site only names its customer.
    pub fn read(text: &Text, sites: &Ids, notes: &mut Vec<Note>) -> Result<Self, Error> {
        let columns = |cells: &[String]| {
            let [customer, site] =
                ["customer", "site"].map(|name| cells.iter().position(|cell| folded(cell) == name));
            customer.zip(site)
        };
        let preview = Preview::new(text, &ReadOptions::default())?;
        let header = preview
            .find(|start, _| columns(&start.cells).is_some())
            .and_then(|start| Some((start, columns(&start.cells)?)));
        let (start, (customer, site)) = header.ok_or_else(|| {
            text.error(None, "no header with \"customer\" and \"site\" columns is found")
        })?;
        let (mut table, known, mut customers) =
            (Table::below(text, start), Names::of(sites.clone()), Names::default());
        let mut sites: Vec<Vec<VertexId>> = Vec::new();
        while table.advance()? {
            let (customer, site) = (table.cell(customer), table.cell(site));
            if customer.is_empty() {
                return Err(table.error("the customer is missing"));
            }
            let customer = customers.intern(customer).index();
            sites.resize(customers.ids.len(), Vec::new());
            if !site.is_empty() {
                sites[customer].push(known.get(site).ok_or_else(|| {
                    table.error(format!(
                        "the site {} is not among the places that the tour can reach",
                        quoted(site)
                    ))
                })?);
            }
        }
        table.finish(notes);
        if sites.is_empty() {
            Err(text.error(None, "the file has no customers"))
        } else {
            Ok(Self { customers: customers.ids, sites })
        }
    }
}
