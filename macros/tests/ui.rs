//! What rustc prints for a faulty use of the macros. `TRYBUILD=overwrite` rewrites the files.

#[test]
#[ignore = "slow, and pins the wording of one version of rustc"]
fn messages_point_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
