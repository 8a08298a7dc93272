//! NURL as a [guest](crate::bridge): the files that a program in another language imports.
//!
//! Input:   `nurl-parsed` for each of those files.
//! Output:  what each exports, and `nif-core` for all.
//!
//! Between checking and ownership, each function gets an *adapter* in `nurl-typed`. That takes its
//! arguments from the host through the built-ins of `runtime/bridge`, calls it, and gives its
//! result back. An adapter is ordinary NURL, so the memory model frees what it makes.

mod adapter;
mod arguments;
mod callbacks;
mod crossing;
mod give;
mod handles;
mod programs;
mod reach;
mod take;
mod unwind;
mod writer;

use rustc_hash::FxHashMap;

use self::handles::HandleTypes;
use self::programs::{Program, Root};
use self::writer::Writer;
use super::check::{self, Exports, Offer};
use super::{lower, own};
use crate::bridge::{self, Translated};
use crate::diagnostic::{Diagnostics, Failed, Severity};
use crate::nif::{Ident, Module, Node, Pos, nif};

pub fn translate(files: &[Module], diagnostics: &mut Diagnostics) -> Result<Translated, Failed> {
    let mut guests =
        Guests { files, exports: vec![None; files.len()], handle_types: HandleTypes::default() };
    let mut lowered = Vec::new();
    for (number, Program { module, roots }) in programs::gather(files).into_iter().enumerate() {
        let imported = roots.iter().map(|root| root.file).collect();
        let (typed, offered) = check::for_host(&module, imported, diagnostics)?;
        let owned = guests.owned(number, &roots, &typed, &offered, diagnostics)?;
        if cfg!(debug_assertions) {
            own::PASS.to.check(&owned, diagnostics)?;
        }
        lowered.push((lower::PASS.run)(&owned, diagnostics)?);
    }
    let code = bridge::merge(&lowered, diagnostics);
    diagnostics.finish(Translated { exports: guests.exports.into_iter().flatten().collect(), code })
}

struct Guests<'g> {
    files: &'g [Module],
    /// For each of `files`.
    exports: Vec<Option<Node>>,
    handle_types: HandleTypes,
}

impl Guests<'_> {
    /// A program with its adapters, in `nurl-owned`.
    ///
    /// An adapter may break a rule of ownership, such as by copying what cannot be copied. That is
    /// no fault of the program, so the function is withheld and the rest is written again.
    fn owned(
        &mut self,
        number: usize,
        roots: &[Root],
        typed: &Module,
        offered: &Exports,
        diagnostics: &mut Diagnostics,
    ) -> Result<Module, Failed> {
        let mut refused = FxHashMap::<Pos, String>::default();
        loop {
            let mut writer = Writer::new(typed, offered, number, &mut self.handle_types);
            for root in roots {
                let at = self.files[root.import].root.pos();
                let offers = offered.offers.iter().filter(|offer| offer.file == root.file);
                let members: Vec<_> = offers.map(|it| member(&mut writer, it, &refused)).collect();
                self.exports[root.import] =
                    Some(nif!(at => (exports {writer.start(at)} {..members})));
            }
            let mut found = Diagnostics::default();
            let owned = (own::PASS.run)(&writer.finish(), &mut found);
            let (found, known) = (found.take(), refused.len());
            for error in found.iter().filter(|it| it.severity() == Severity::Error) {
                if offered.offers.iter().any(|offer| offer.at == error.pos()) {
                    refused
                        .entry(error.pos())
                        .or_insert_with(|| error.message().replace(" here", ""));
                }
            }
            if refused.len() == known {
                found.into_iter().for_each(|diagnostic| diagnostics.report(diagnostic));
                return owned;
            }
        }
    }
}

fn member(writer: &mut Writer<'_>, offer: &Offer, refused: &FxHashMap<Pos, String>) -> Node {
    let Offer { name, at, .. } = *offer;
    match refused.get(&at).cloned().map_or_else(|| writer.adapters(offer), Err) {
        Ok(signature) => nif!(at => (exported {Ident(name)} {signature})),
        Err(reason) => nif!(at => (withheld {Ident(name)} {reason.as_str()})),
    }
}
