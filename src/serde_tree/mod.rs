//! Any `serde` value as a tree, and back.
//!
//! The tree is the one that parsing the value's JSON gives, so the same patterns apply to both.
//!
//! ```
//! use serde::{Deserialize, Serialize};
//! use treeregex::{serde_tree, treeregex};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Server { host: String, port: u16 }
//!
//! treeregex! {
//!     #[language(json)]
//!     pass Secure { post code r#""port": 80"# => code r#""port": 443"# }
//! }
//!
//! let tree = serde_tree::to_tree(&[Server { host: "a".into(), port: 80 }])?;
//! assert_eq!(tree.text(), r#"[{"host":"a","port":80}]"#);
//! let servers: Vec<Server> = serde_tree::from_tree(&Secure.run(tree)?)?;
//! assert_eq!(servers[0].port, 443);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod deserialize;
mod error;
mod kind;
mod scalar;
mod serialize;
mod tokens;

pub use self::deserialize::{Deserializer, from_tree};
pub use self::error::{DEPTH_LIMIT, Error, ErrorKind};
pub use self::serialize::{to_tree, to_tree_with_depth_limit};
