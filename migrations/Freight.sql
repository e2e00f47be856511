-- A released view keeps its columns and their order. Replacing it, rather than dropping it, keeps users' grants and their own views.
CREATE OR REPLACE VIEW current_assignments AS
SELECT t.assignment_id AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, a."batchId" AS batch_id, t.plan_id, t.revision,
       t.departure, t.arrival, f.cost, f.share, f."soloCost" AS solo_cost, f."waitSeconds" AS wait_s,
       f."distanceMetres" AS distance_m, f."followerMetres" AS follower_m, json_array_length(j.platoons) AS platoon_count,
       t.replanning, r.stored_at, ARRAY(SELECT json_array_elements_text(f.nodes)) AS nodes, j.platoons, route.geom,
       f."fleetId" AS fleet_id, f."waitReason" AS wait_reason, coalesce(f.waits, '[]') AS waits,
       (SELECT coalesce(sum(w.seconds), 0) FROM json_to_recordset(f.waits) AS w(seconds float8, reason text)
        WHERE w.reason = 'break') AS break_s,
       (SELECT coalesce(sum(w.seconds), 0) FROM json_to_recordset(f.waits) AS w(seconds float8, reason text)
        WHERE w.reason = 'rest') AS rest_s,
       (SELECT coalesce(sum(w.seconds), 0) FROM json_to_recordset(f.waits) AS w(seconds float8, reason text)
        WHERE w.reason = 'platoon') AS platoon_wait_s,
       m.time_cost, coalesce(f."soloTimeCost", 0) AS solo_time_cost, m.owed,
       (f."soloCost" - f.share + m.time_cost) * m.price AS money_fuel,
       m.time_cost * m.price AS money_time,
       (f."soloCost" - f.share) * m.price AS money_net,
       m.owed * m.price AS money_owed
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
LEFT JOIN routes route ON route.plan_id = t.plan_id AND route.trip_id = t.trip_id
CROSS JOIN json_to_record(r.assignment) AS j(trip json, platoons json, batch json, "costPerKm" float8)
CROSS JOIN json_to_record(j.batch) AS a("batchId" text)
CROSS JOIN json_to_record(j.trip) AS f(
    cost float8, share float8, "soloCost" float8, "waitSeconds" float8, "distanceMetres" float8, "followerMetres" float8, nodes json,
    "fleetId" text, "waitReason" text, waits json, "timeCost" float8, "soloTimeCost" float8)
CROSS JOIN LATERAL (
    SELECT coalesce(f."timeCost", 0) AS time_cost, (f.cost::numeric - f.share::numeric)::float8 AS owed, j."costPerKm" / 1000 AS price) m;

CREATE OR REPLACE VIEW savings_per_day AS
SELECT network, pool, (departure AT TIME ZONE 'UTC')::date AS day, count(*) AS trips,
       count(*) FILTER (WHERE platoon_count > 0) AS trips_in_platoons,
       sum(solo_cost) AS solo_cost, sum(cost) AS cost, sum(solo_cost - cost) AS saving,
       100 * sum(solo_cost - cost) / nullif(sum(solo_cost), 0) AS saving_percent,
       sum(distance_m) AS distance_m, sum(follower_m) AS follower_m,
       sum(wait_s) AS wait_s, sum(break_s) AS break_s, sum(rest_s) AS rest_s, sum(platoon_wait_s) AS platoon_wait_s,
       sum(time_cost) AS time_cost,
       -- Like "saving", these go by costs and not by shares.
       sum(money_fuel - money_owed) AS money_fuel, sum(money_time) AS money_time, sum(money_net - money_owed) AS money_net
FROM current_assignments
GROUP BY network, pool, day;

CREATE VIEW fleet_settlements AS
SELECT network, pool, (departure AT TIME ZONE 'UTC')::date AS day, fleet_id, count(*) AS trips,
       sum(solo_cost) AS solo_cost, sum(cost) AS cost, sum(share) AS share, sum(owed::numeric)::float8 AS owed,
       CASE WHEN count(money_owed) = count(*) THEN sum(money_owed) END AS money_owed
FROM current_assignments
GROUP BY network, pool, day, fleet_id;

CREATE VIEW trip_waits AS
SELECT c.id || '/' || w."routeIndex" AS id, c.network, c.pool, c.trip_id, c.vehicle_id, c.fleet_id,
       w."routeIndex" AS route_index, c.nodes[w."routeIndex" + 1] AS node_id, s.name AS stop_name, w.reason,
       w.start AS starts_at, w."end" AS ends_at, w.seconds, coalesce(s.geom, ST_StartPoint(c.geom))::geometry(Point, 4326) AS geom
FROM current_assignments c
JOIN plans ON plans.id = c.plan_id
CROSS JOIN LATERAL (
    SELECT * FROM json_to_recordset(c.waits) AS at_stop("routeIndex" int, reason text, start timestamptz, "end" timestamptz, seconds float8)
    UNION ALL
    SELECT 0, c.wait_reason, c.departure - make_interval(secs => c.wait_s), c.departure, c.wait_s WHERE c.wait_s > 0) w
LEFT JOIN network_stops s ON s.network_id = plans.network_id AND s.node_id = c.nodes[w."routeIndex" + 1];

CREATE VIEW stops AS
SELECT n.id || '/' || s.node AS id, n.name AS network, n.version, s.node_id, s.name, s.geom
FROM networks n
JOIN network_stops s ON s.network_id = n.id
WHERE n.version = (SELECT max(version) FROM networks WHERE name = n.name);
