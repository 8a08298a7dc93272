//! Gives a front end the files of one program, for as long as that stays within the limit.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use super::language::{LANGUAGES, Reader};
use super::size::{Lexis, too_many_tokens};
use crate::diagnostic::{Diagnostics, Failed};
use crate::limits;
use crate::nif::{Name, Node, Pos, nif};
use crate::source::{Loader, Reading, Source};

pub struct ProgramLoader<'l> {
    files: &'l mut Files,
    lexis: &'l Lexis,
    admitted: FxHashSet<Name>,
    /// A token is at least a byte, so these are only counted once they could be too many.
    uncounted: Vec<Arc<Source>>,
    uncounted_bytes: usize,
    tokens_left: usize,
    /// The files of other languages, each parsed once. A faulty one has no tree.
    guests: FxHashMap<Name, Option<Node>>,
}

impl<'l> ProgramLoader<'l> {
    pub fn new(files: &'l mut Files, lexis: &'l Lexis) -> Self {
        let (admitted, uncounted, guests) = Default::default();
        Self {
            files,
            lexis,
            admitted,
            uncounted,
            uncounted_bytes: 0,
            tokens_left: limits::TOKENS,
            guests,
        }
    }

    /// Counts `source` as a part of the program.
    pub fn admit(
        &mut self,
        source: &Arc<Source>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Failed> {
        if self.admitted.insert(source.name) {
            self.uncounted_bytes += source.text.len();
            self.uncounted.push(source.clone());
        }
        if self.uncounted_bytes <= self.tokens_left {
            return Ok(());
        }
        for source in self.uncounted.drain(..) {
            for offset in self.lexis.tokens(&source.text) {
                let too_many = || diagnostics.fail(too_many_tokens(source.pos(offset)));
                self.tokens_left = self.tokens_left.checked_sub(1).ok_or_else(too_many)?;
            }
        }
        self.uncounted_bytes = 0;
        Ok(())
    }
}

impl Loader for ProgramLoader<'_> {
    fn load(
        &mut self,
        path: &Path,
        import: Pos,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Arc<Source>>, Failed> {
        let source = self.files.import(path, import, diagnostics)?;
        source.iter().try_for_each(|source| self.admit(source, diagnostics))?;
        Ok(source)
    }

    fn load_builtin(&mut self, path: &str) -> Option<Arc<Source>> {
        self.files.builtin(path)
    }

    fn load_guest(
        &mut self,
        stem: &Path,
        include: &[PathBuf],
        import: Pos,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<(Name, Node)>, Failed> {
        for language in LANGUAGES {
            let Reader::Program { lexis, dialect, parse, guest: Some(_), .. } = &language.reader
            else {
                continue;
            };
            let path = stem.with_extension(language.extension);
            let Some(root) = self.files.import(&path, import, diagnostics)? else { continue };
            let (name, at) = (root.name, root.pos(0));
            if !self.guests.contains_key(&name) {
                let mut loader = ProgramLoader::new(self.files, lexis);
                loader.admit(&root, diagnostics)?;
                let reading = Reading { loader: &mut loader, include, edition: None, diagnostics };
                let guest =
                    parse(root, reading).map(|it| nif!(at => (guest {dialect.name} {it.root})));
                self.guests.insert(name, guest.ok());
            }
            return Ok(Some((name, self.guests[&name].clone().ok_or(Failed)?)));
        }
        Ok(None)
    }

    fn has_file_above(&self, source: &Source, name: &str) -> bool {
        let folder = Path::new(".").join(source.folder()).canonicalize();
        folder.is_ok_and(|folder| folder.ancestors().any(|above| above.join(name).is_file()))
    }

    fn folder_in_variable(&self, variable: &str) -> Option<PathBuf> {
        std::env::var_os(variable).filter(|folder| !folder.is_empty()).map(PathBuf::from)
    }
}
