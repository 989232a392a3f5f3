//! The Algol 68/19 front end of algolx.
