//! The Algol W front end of algolx.
