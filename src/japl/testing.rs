//! What the tests of JAPL's stages share.

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Diagnostics, Failed};
use crate::diagnostic::{Format, render};
use crate::dialect::Pass;
use crate::driver::on_large_stack;
use crate::nif::{Module, Name, Pos};
use crate::source::{Loader, Reading, Source};

/// The files of a program. The first is `main.jpl`, and a line `--- path` starts another.
struct Files(Vec<Arc<Source>>);

impl Files {
    fn new(text: &str) -> Self {
        let text = format!("main.jpl\n{text}");
        let files = text.split("--- ").map(|file| {
            let (name, text) = file.split_once('\n').unwrap_or((file, ""));
            Arc::new(Source::new(Name::new(name), text.into()))
        });
        Self(files.collect())
    }

    fn named(&self, name: Name) -> Option<Arc<Source>> {
        self.0.iter().find(|file| file.name == name).cloned()
    }
}

impl Loader for Files {
    fn load(
        &mut self,
        path: &Path,
        _: Pos,
        _: &mut Diagnostics,
    ) -> Result<Option<Arc<Source>>, Failed> {
        Ok(self.named(Name::new(path.to_string_lossy().as_bytes())))
    }

    fn load_builtin(&mut self, _: &str) -> Option<Arc<Source>> {
        None
    }
}

/// Parses a program with `-I lib` and runs `passes`. Gives the result and the printed diagnostics.
pub fn translate(text: &str, passes: &[Pass], format: Format) -> (Option<Module>, String) {
    let work = || {
        let (mut files, mut diagnostics) = (Files::new(text), Diagnostics::default());
        let (root, include) = (files.0[0].clone(), &["lib".into()]);
        let reading =
            Reading { loader: &mut files, include, edition: None, diagnostics: &mut diagnostics };
        let mut module = super::parse(root, reading).ok();
        let stages = passes.iter().map(|pass| (pass.from, Some(pass)));
        for (dialect, pass) in
            stages.chain([(passes.last().map_or(&super::PARSED, |it| it.to), None)])
        {
            let Some(made) = &module else { break };
            let mut faults = Diagnostics::default();
            assert!(dialect.check(made, &mut faults).is_ok(), "{text}\n{:?}", faults.into_vec());
            if let Some(pass) = pass {
                module = (pass.run)(made, &mut diagnostics).ok();
            }
        }
        let printed = render(&diagnostics.into_vec(), format, &|name| files.named(name));
        (module, anstream::adapter::strip_str(&printed).to_string())
    };
    on_large_stack(work).expect("a thread starts")
}

/// Each of `cases` above its diagnostics, or else above the tree that it becomes.
pub fn report(cases: &[&str], passes: &[Pass], show: impl Fn(&Module) -> String) -> String {
    cases.iter().fold(String::new(), |mut all, text| {
        let (module, diagnostics) = translate(text, passes, Format::Human);
        let tree = module.as_ref().map(&show).unwrap_or_default();
        let _ = writeln!(all, "{text}\n-----\n{}\n=====", (diagnostics + &tree).trim_end());
        all
    })
}
