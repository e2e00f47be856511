-- Release 1.1 would drop a trip's timeline and allowances from the assignments that it rewrites.
CREATE OR REPLACE FUNCTION refuse_outdated_writer() RETURNS trigger LANGUAGE plpgsql AS $$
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
    IF session_level < 3 THEN
        RAISE EXCEPTION USING ERRCODE = '57V01',
            MESSAGE = 'A later release of vpp has migrated this database, so this one may no longer write to it. Replace it with that release.';
    END IF;
    RETURN NULL;
END $$;

-- Release 1.1 kept the margin with the plan alone. The trips that can still get other times need it in their own terms.
WITH live AS MATERIALIZED (
    SELECT assignment_id, plan_id FROM trips WHERE assignment_id IS NOT NULL AND arrival > now() - interval '3 days'),
margins AS MATERIALIZED (
    SELECT id, (document -> 'options' ->> 'timeMargin')::float8 AS margin FROM plans WHERE id IN (SELECT plan_id FROM live))
UPDATE revisions r
SET assignment = ('{"timeMargin":' || to_json(margins.margin) || ',' || substr(ltrim(r.assignment::text), 2))::json
FROM live JOIN margins ON margins.id = live.plan_id
WHERE r.id = live.assignment_id AND margins.margin > 0 AND r.assignment -> 'timeMargin' IS NULL;

-- What is in the books: the current assignments, and what trips drove before they were cancelled.
CREATE VIEW billed_trips AS
SELECT t.assignment_id AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, a."batchId" AS batch_id, t.plan_id, t.revision,
       t.departure, t.arrival, f.cost, f.share, f."soloCost" AS solo_cost, f."waitSeconds" AS wait_s,
       f."distanceMetres" AS distance_m, f."followerMetres" AS follower_m, json_array_length(j.platoons) AS platoon_count,
       t.replanning, r.stored_at, ARRAY(SELECT json_array_elements_text(f.nodes)) AS nodes, j.platoons, route.geom,
       f."fleetId" AS fleet_id, f."waitReason" AS wait_reason, coalesce(f.waits, '[]') AS waits,
       stood.break_s, stood.rest_s, stood.platoon_wait_s,
       m.time_cost, coalesce(f."soloTimeCost", 0) AS solo_time_cost, m.owed,
       (f."soloCost" - f.share + m.time_cost) * m.price AS money_fuel,
       m.time_cost * m.price AS money_time,
       (f."soloCost" - f.share) * m.price AS money_net,
       m.owed * m.price AS money_owed,
       f.timeline, f."marginKept" AS margin_kept, t.cancelled
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
LEFT JOIN routes route ON route.plan_id = t.plan_id AND route.trip_id = t.trip_id
CROSS JOIN json_to_record(r.assignment) AS j(trip json, platoons json, batch json, "costPerKm" float8)
CROSS JOIN json_to_record(j.batch) AS a("batchId" text)
CROSS JOIN json_to_record(j.trip) AS f(
    cost float8, share float8, "soloCost" float8, "waitSeconds" float8, "distanceMetres" float8, "followerMetres" float8, nodes json,
    "fleetId" text, "waitReason" text, waits json, "timeCost" float8, "soloTimeCost" float8, timeline json, "marginKept" float8)
CROSS JOIN LATERAL (
    SELECT coalesce(f."timeCost", 0) AS time_cost, (f.cost::numeric - f.share::numeric)::float8 AS owed, j."costPerKm" / 1000 AS price) m
CROSS JOIN LATERAL (
    SELECT coalesce(sum(s.seconds) FILTER (WHERE s.reason = 'break'), 0) AS break_s,
           coalesce(sum(s.seconds) FILTER (WHERE s.reason = 'rest'), 0) AS rest_s,
           coalesce(sum(s.seconds) FILTER (WHERE s.reason = 'platoon'), 0) AS platoon_wait_s
    FROM (
        -- What lies in the wait at the origin is in wait_s, and counts only there.
        SELECT CASE WHEN e.activity = 'wait' AND e.start > t.departure THEN 'platoon' ELSE e.activity END AS reason,
               greatest(0, extract(epoch FROM CASE WHEN e.start >= t.departure THEN e."end"
                   ELSE least(e."end", t.departure - make_interval(secs => f."waitSeconds")) END - e.start))::float8 AS seconds
        FROM json_to_recordset(f.timeline) AS e(activity text, start timestamptz, "end" timestamptz)
        UNION ALL
        -- Releases up to 1.1 stored no timeline.
        SELECT w.reason, w.seconds FROM json_to_recordset(f.waits) AS w(seconds float8, reason text) WHERE f.timeline IS NULL) s) stood;

-- A released view keeps its columns and their order. Replacing it, rather than dropping it, keeps users' grants and their own views.
CREATE OR REPLACE VIEW current_assignments AS
SELECT id, network, pool, trip_id, vehicle_id, batch_id, plan_id, revision, departure, arrival, cost, share, solo_cost, wait_s,
       distance_m, follower_m, platoon_count, replanning, stored_at, nodes, platoons, geom, fleet_id, wait_reason, waits,
       break_s, rest_s, platoon_wait_s, time_cost, solo_time_cost, owed, money_fuel, money_time, money_net, money_owed,
       timeline, margin_kept
FROM billed_trips
WHERE NOT cancelled;

CREATE OR REPLACE VIEW fleet_settlements AS
SELECT network, pool, (departure AT TIME ZONE 'UTC')::date AS day, fleet_id, count(*) AS trips,
       sum(solo_cost) AS solo_cost, sum(cost) AS cost, sum(share) AS share, sum(owed::numeric)::float8 AS owed,
       CASE WHEN count(money_owed) = count(*) THEN sum(money_owed) END AS money_owed
FROM billed_trips
GROUP BY network, pool, day, fleet_id;

CREATE VIEW trip_timeline AS
SELECT c.id || '/' || e.position AS id, c.network, c.pool, c.trip_id, c.vehicle_id, c.fleet_id, e.position::int, e.activity,
       e.start AS starts_at, e."end" AS ends_at, extract(epoch FROM e."end" - e.start)::float8 AS seconds,
       e.node AS node_id, e."toNode" AS to_node_id, s.name AS stop_name,
       coalesce(s.geom, CASE e.node WHEN c.nodes[1] THEN ST_StartPoint(c.geom) WHEN c.nodes[cardinality(c.nodes)] THEN ST_EndPoint(c.geom) END)
           ::geometry(Point, 4326) AS geom
FROM current_assignments c
JOIN plans ON plans.id = c.plan_id
CROSS JOIN ROWS FROM (json_to_recordset(c.timeline) AS (activity text, start timestamptz, "end" timestamptz, node text, "toNode" text))
    WITH ORDINALITY AS e(activity, start, "end", node, "toNode", position)
LEFT JOIN network_stops s ON s.network_id = plans.network_id AND s.node_id = e.node;

-- Each position rewrites a row of tracks. Half of each page stays free for that, so that its index is left alone.
CREATE TABLE tracks (
    pool_id integer NOT NULL,
    trip_id text NOT NULL,
    seen_at timestamptz NOT NULL,
    track json NOT NULL,
    PRIMARY KEY (pool_id, trip_id),
    FOREIGN KEY (pool_id, trip_id) REFERENCES trips ON DELETE CASCADE
) WITH (fillfactor = 50);

CREATE TABLE slow_roads (
    pool_id integer NOT NULL REFERENCES pools,
    network_id integer NOT NULL,
    edge integer NOT NULL,
    seen_at timestamptz NOT NULL,
    slowness double precision NOT NULL,
    PRIMARY KEY (pool_id, network_id, edge)
) WITH (fillfactor = 50);

CREATE OR REPLACE VIEW trip_progress AS
SELECT t.assignment_id AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, t.departure, t.arrival,
       greatest(t.reported_at, track.seen_at) AS reported_at,
       (SELECT coalesce(sum(d.seconds), 0) FROM json_to_recordset(f.delays) AS d(seconds float8)) AS delay_s,
       coalesce(f."lateSeconds", 0) AS late_s
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
LEFT JOIN tracks track ON track.pool_id = t.pool_id AND track.trip_id = t.trip_id
CROSS JOIN json_to_record(r.assignment -> 'trip') AS f(delays json, "lateSeconds" float8)
WHERE NOT t.cancelled;

CREATE OR REPLACE VIEW trip_delays AS
SELECT t.assignment_id || '/' || d."routeIndex" AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, d."routeIndex" AS route_index,
       f.nodes ->> d."routeIndex" AS from_node, f.nodes ->> (d."routeIndex" + 1) AS to_node, d.seconds
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
CROSS JOIN json_to_record(r.assignment -> 'trip') AS f(nodes json, delays json)
CROSS JOIN json_to_recordset(f.delays) AS d("routeIndex" int, seconds float8)
WHERE NOT t.cancelled;
