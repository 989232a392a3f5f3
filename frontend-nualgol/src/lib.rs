//! The NU ALGOL front end of algolx.
