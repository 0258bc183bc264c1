//! Tests of the real program, a module for each topic.

mod cad;
mod check;
mod client;
mod corpus;
mod cuts;
mod editing;
mod fix;
mod fmt;
mod inputs;
mod layers;
mod plot;
mod program;
mod protocol_faults;
mod random;
mod server;
mod statements;
mod worker_faults;
