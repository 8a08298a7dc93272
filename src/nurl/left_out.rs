//! The parts of upstream's NURL that nifc leaves out. They are only named in errors.

pub const SELECT: &str = "channels";
pub const THREADS: &str = "threads";
pub const PACKAGES: &str = "packages";
const VECTORS: &str = "vector types and processor features";
const NETWORKS: &str = "networking";
const PROCESSES: &str = "processes and signals";
const CRYPTOGRAPHY: &str = "cryptography";

/// The entry of `table` that lists a prefix of `name`.
fn by_prefix(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let covers = |prefixes: &str| prefixes.split(' ').any(|prefix| name.starts_with(prefix));
    table.iter().find(|(prefixes, _)| covers(prefixes)).map(|(_, part)| *part)
}

/// The part of upstream's first runtime that a function belongs to. No C declaration can name one.
pub fn of_runtime(name: &str) -> Option<&'static str> {
    const PARTS: &[(&str, &str)] = &[
        ("http_ tcp_", NETWORKS),
        ("proc_ signal_", PROCESSES),
        ("thread_ mutex_ cond_", THREADS),
        ("sha256_ hmac_ rand_", "hashing and random numbers"),
        ("csv_", "CSV"),
        ("log_level_", "logging"),
        ("lex_ sym_ cg_ diag_ print_buf_ get_last_type set_last_type", "upstream's own compiler"),
        ("sb_", "the string builder, which `String` of stdlib/core/string has replaced"),
    ];
    by_prefix(PARTS, name.strip_prefix("nurl_")?)
}

/// The part that a function which the program does not declare belongs to.
pub fn function(name: &str) -> Option<&'static str> {
    const PARTS: &[(&str, &str)] = &[
        ("nurl_v128_ nurl_v256_ nurl_v512_ nurl_cpu_ nurl_simd", VECTORS),
        ("nurl_udp_ nurl_tls_ nurl_dns_", NETWORKS),
        ("nurl_p256_ nurl_x25519_ nurl_mac_row", CRYPTOGRAPHY),
        ("nurl_fiber_ nurl_atomic_ thread_spawn", THREADS),
        ("nurl_closure_ nurl_recover nurl_vctl_", "upstream's own layout of values"),
        ("mem_trace mem_cyclic rc_collect", "the collector of `Rc` cycles"),
        ("pkg_version", PACKAGES),
    ];
    of_runtime(name).or_else(|| by_prefix(PARTS, name))
}

/// The part that a type or a trait which the program does not declare belongs to.
pub fn type_or_trait(name: &str) -> Option<&'static str> {
    match name {
        "v128" | "v256" | "v512" => Some(VECTORS),
        "Arc" | "Locked" | "Mutex" | "Send" | "Sync" => Some(THREADS),
        "Channel" => Some(SELECT),
        _ => None,
    }
}

/// The part that a module of upstream's library belongs to.
pub fn module(path: &str) -> Option<&'static str> {
    const PARTS: &[(&str, &str)] = &[
        ("net http tcp udp dns websocket ws_ quic mqtt smtp mcp unixsock anthropic", NETWORKS),
        ("tls x509 pkey aes chacha poly1305 x25519 ed25519 p256 ecdsa rsa", CRYPTOGRAPHY),
        ("crypto mlkem mldsa slhdsa hkdf hmac pbkdf2 scrypt jwt noise hash_", CRYPTOGRAPHY),
        ("sqlite postgres psql redis", "databases"),
        ("gpu cuda audio canvas", "graphics and sound"),
        ("process signal", PROCESSES),
        ("thread fiber async arc rwlock marker atomic supervisor", THREADS),
        ("channel", SELECT),
        ("simd", VECTORS),
    ];
    let mut parts = path.strip_prefix("stdlib/")?.rsplit('/');
    parts.find_map(|part| by_prefix(PARTS, part))
}
