ALTER TABLE networks ADD COLUMN file_id uuid;

CREATE TABLE network_files (
    network_id integer NOT NULL,
    part integer NOT NULL,
    bytes bytea NOT NULL,
    CONSTRAINT pk_network_files PRIMARY KEY (network_id, part));

-- Compressing gigabytes would take minutes of an import, and slow each worker's fetch.
ALTER TABLE network_files ALTER COLUMN bytes SET STORAGE EXTERNAL;
