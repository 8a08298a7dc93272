//! NURL as a [guest](crate::bridge): the files that a program in another language imports.
//!
//! Input:   `nurl-parsed` for each of those files.
//! Output:  what each exports, and `nif-core` for all.
//!
//! Between checking and ownership, each function gets an *adapter* in `nurl-typed`. That takes its
//! arguments from the host through the built-ins of `runtime/bridge`, calls it, and gives its
//! result back. An adapter is ordinary NURL, so the memory model frees what it makes.

mod adapter;
mod crossing;
mod give;
mod programs;
mod reach;
mod take;
mod unwind;
mod writer;

use rustc_hash::FxHashMap;

use self::programs::Program;
use self::writer::Writer;
use super::check::{self, Offer};
use super::{lower, own};
use crate::bridge::{self, Translated};
use crate::diagnostic::{Diagnostics, Failed};
use crate::nif::{Ident, Module, Node, nif};

pub fn translate(files: &[Module], diagnostics: &mut Diagnostics) -> Result<Translated, Failed> {
    let mut exports = vec![None; files.len()];
    let (mut lowered, mut handle_types) = (Vec::new(), FxHashMap::default());
    for (number, Program { module, roots }) in programs::gather(files).into_iter().enumerate() {
        let imported = roots.iter().map(|root| root.file).collect();
        let (typed, offered) = check::for_host(&module, imported, diagnostics)?;
        let mut writer = Writer::new(&typed, &offered, number, &mut handle_types);
        for root in roots {
            let at = files[root.import].root.pos();
            let offers = offered.offers.iter().filter(|offer| offer.file == root.file);
            let members: Vec<Node> = offers.map(|offer| member(&mut writer, offer)).collect();
            exports[root.import] = Some(nif!(at => (exports {writer.start(at)} {..members})));
        }
        let owned = (own::PASS.run)(&writer.finish(), diagnostics)?;
        if cfg!(debug_assertions) {
            own::PASS.to.check(&owned, diagnostics)?;
        }
        lowered.push((lower::PASS.run)(&owned, diagnostics)?);
    }
    let code = bridge::merge(&lowered, diagnostics);
    diagnostics.finish(Translated { exports: exports.into_iter().flatten().collect(), code })
}

fn member(writer: &mut Writer<'_>, offer: &Offer) -> Node {
    let Offer { name, at, .. } = *offer;
    match offer.proc.clone().and_then(|proc| writer.adapters(name, at, proc)) {
        Ok(signature) => nif!(at => (exported {Ident(name)} {signature})),
        Err(reason) => nif!(at => (withheld {Ident(name)} {reason.as_str()})),
    }
}
