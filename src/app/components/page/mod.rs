//! What frames every view: the menu, notices and sharing.

pub mod link_layout;
pub mod link_tools;
pub mod masthead;
pub mod notices;
pub mod preface;
pub mod share;
pub mod welcome;
