//! Runs Windows programs.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use crate::Outcome;

/// `wine`, with a prefix that lasts, in a locale that lets UTF-8 through.
pub fn wine(folder: &Path) -> Command {
    static BOOTED: Once = Once::new();
    let prefix = crate::lasting_folder("wine");
    let command = || {
        let mut wine = crate::isolated("wine", folder);
        wine.env("WINEPREFIX", &prefix).env("WINEDEBUG", "-all").env("LC_ALL", "C.UTF-8");
        // Neither an offer to download .NET and a browser, nor entries in the user's menus.
        wine.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
        wine.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        wine
    };
    // Making the prefix prints messages, and must not happen twice at once.
    BOOTED.call_once(|| {
        fs::create_dir_all(&prefix).unwrap();
        Outcome::of(command().args(["cmd", "/c", "exit"]), b"").and_then(Outcome::success).unwrap();
    });
    command()
}
