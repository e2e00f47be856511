-- A worker of an earlier release would plan without what it cannot read, and drop it from the assignments that it rewrites.
-- So it may not write. Each session of vpp states its level (SessionSetup.SchemaLevel); a later migration replaces this function.
CREATE FUNCTION refuse_outdated_writer() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    session_level int := nullif(current_setting('vpp.schema_level', true), '');
BEGIN
    -- Release 1 states no level. Its name, or the timeout that its workers set, tells it from a person at psql, who is let through.
    IF session_level IS NULL THEN
        IF current_setting('application_name') = 'vpp'
            OR EXISTS (SELECT FROM pg_settings WHERE name = 'idle_in_transaction_session_timeout' AND source = 'session' AND setting <> '0')
        THEN
            session_level := 1;
        END IF;
    END IF;

    -- The code is of the class "operator intervention". Release 1 takes that for an outage, so it holds its messages and loses none.
    IF session_level < 2 THEN
        RAISE EXCEPTION USING ERRCODE = '57V01',
            MESSAGE = 'A later release of vpp has migrated this database, so this one may no longer write to it. Replace it with that release.';
    END IF;
    RETURN NULL;
END $$;

DO $$
DECLARE
    guarded text;
BEGIN
    FOREACH guarded IN ARRAY ARRAY['networks', 'batches', 'refusals', 'windows', 'trips', 'revisions', 'plans', 'platoons', 'workers'] LOOP
        EXECUTE format(
            'CREATE TRIGGER refuse_outdated_writer BEFORE INSERT OR UPDATE OR DELETE ON %I EXECUTE FUNCTION refuse_outdated_writer()', guarded);
    END LOOP;
END $$;

-- An outdated relay sends the stored bytes as well as any. If it could not mark them, it would send them again and again.
CREATE TRIGGER refuse_outdated_writer BEFORE INSERT ON outbox EXECUTE FUNCTION refuse_outdated_writer();
