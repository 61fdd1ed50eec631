"""The traceability matrix: source clause, derived requirement, claim and evidence."""
