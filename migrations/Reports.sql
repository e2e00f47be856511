CREATE VIEW trip_progress AS
SELECT t.assignment_id AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, t.departure, t.arrival, t.reported_at,
       (SELECT coalesce(sum(d.seconds), 0) FROM json_to_recordset(f.delays) AS d(seconds float8)) AS delay_s,
       coalesce(f."lateSeconds", 0) AS late_s
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
CROSS JOIN json_to_record(r.assignment -> 'trip') AS f(delays json, "lateSeconds" float8);

CREATE VIEW trip_delays AS
SELECT t.assignment_id || '/' || d."routeIndex" AS id, p.network, p.name AS pool, t.trip_id, t.vehicle_id, d."routeIndex" AS route_index,
       f.nodes ->> d."routeIndex" AS from_node, f.nodes ->> (d."routeIndex" + 1) AS to_node, d.seconds
FROM trips t
JOIN pools p ON p.id = t.pool_id
JOIN revisions r ON r.id = t.assignment_id
CROSS JOIN json_to_record(r.assignment -> 'trip') AS f(nodes json, delays json)
CROSS JOIN json_to_recordset(f.delays) AS d("routeIndex" int, seconds float8);
