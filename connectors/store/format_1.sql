-- Format 1. Released formats are never edited: a change is a new file, run after this one.
-- A row with first_run and retired_run holds from the first up to, but not in, the second.
CREATE SCHEMA store;

CREATE TABLE store.format (version INTEGER NOT NULL);

CREATE TABLE store.runs (
    run_id INTEGER, started_at TIMESTAMPTZ, label VARCHAR, version VARCHAR, criteria VARCHAR,
    joints INTEGER, passed INTEGER, failed INTEGER, not_evaluated INTEGER,
    input_problems INTEGER, recomputed INTEGER, reused INTEGER, new_failures INTEGER,
    plant VARCHAR, folder VARCHAR, software VARCHAR,
    -- Digests of everything but the load files, and of everything.
    context VARCHAR, inputs VARCHAR,
    -- JSON: criteria with the plant's own materials and sections; the plant's units.
    basis VARCHAR, units VARCHAR
);

CREATE TABLE store.files (
    first_run INTEGER, retired_run INTEGER, name VARCHAR, file VARCHAR, role VARCHAR, sha256 VARCHAR, size BIGINT
);

-- One row for each result that a joint has had.
CREATE TABLE store.joints (
    version_id BIGINT, first_run INTEGER, retired_run INTEGER,
    support_id VARCHAR, joint_id VARCHAR, kind VARCHAR, status VARCHAR,
    governing_check VARCHAR, load_case VARCHAR, level VARCHAR, ratio DOUBLE,
    reason VARCHAR, warnings VARCHAR, remedy VARCHAR, remedy_changes VARCHAR, load_factor DOUBLE,
    -- The part of the reason that the method gave, with the column concerned.
    finding VARCHAR, finding_field VARCHAR, finding_value VARCHAR,
    file VARCHAR, line INTEGER,
    -- Digests: of the inputs, of all that the result was made from, and of the result.
    geometry UBIGINT, loads UBIGINT, criteria UBIGINT, cases UBIGINT, stamp UBIGINT, result UBIGINT
);

CREATE TABLE store.checks (
    version_id BIGINT, check_number SMALLINT, load_number INTEGER,
    demand DOUBLE, capacity DOUBLE, ratio DOUBLE, status TINYINT
);

CREATE TABLE store.check_names (check_number SMALLINT, kind VARCHAR, check_id VARCHAR, unit VARCHAR, reference VARCHAR);

-- The governing load rows that stand as they were read. fx to mz hold the values of any form, in order.
CREATE TABLE store.plain_loads (
    version_id BIGINT, load_number INTEGER, load_case VARCHAR, level VARCHAR, signs VARCHAR, form VARCHAR,
    fx DOUBLE, fy DOUBLE, fz DOUBLE, mx DOUBLE, my DOUBLE, mz DOUBLE, file VARCHAR, line INTEGER
);

-- The others, apart because even empty columns take time to write. A row with no load_number is a case that went
-- into a governing combination. source_fx to source_mz are the load before it was transferred.
CREATE TABLE store.derived_loads (
    version_id BIGINT, load_number INTEGER, load_case VARCHAR, level VARCHAR, signs VARCHAR, form VARCHAR,
    fx DOUBLE, fy DOUBLE, fz DOUBLE, mx DOUBLE, my DOUBLE, mz DOUBLE, file VARCHAR, line INTEGER,
    case_temperature DOUBLE, case_chord_ratio DOUBLE, at_centroid BOOLEAN,
    combination VARCHAR, formula VARCHAR, route VARCHAR, origin VARCHAR,
    source_fx DOUBLE, source_fy DOUBLE, source_fz DOUBLE, source_mx DOUBLE, source_my DOUBLE, source_mz DOUBLE
);

CREATE VIEW store.loads AS FROM store.plain_loads UNION ALL BY NAME FROM store.derived_loads;

-- JSON of a joint's columns as they were given, in lb, in and psi.
CREATE TABLE store.geometries (geometry UBIGINT, inputs VARCHAR);

CREATE TABLE store.case_sets (cases UBIGINT, load_case VARCHAR);

-- `owner` is the file, support or plant whose reading renews the row.
CREATE TABLE store.problems (
    first_run INTEGER, retired_run INTEGER, owner VARCHAR,
    file VARCHAR, line INTEGER, field VARCHAR, value VARCHAR, support_id VARCHAR, joint_id VARCHAR, message VARCHAR
);

CREATE TABLE store.remarks (first_run INTEGER, retired_run INTEGER, owner VARCHAR, message VARCHAR);

-- Of the latest run, with the plant's own columns after this one.
CREATE TABLE store.supports (support_id VARCHAR);

-- Append-only.
CREATE TABLE store.dispositions (
    entry INTEGER, recorded_at TIMESTAMPTZ, action VARCHAR, support_id VARCHAR, joint_id VARCHAR,
    "by" VARCHAR, reason VARCHAR, run_id INTEGER, version_id BIGINT
);
