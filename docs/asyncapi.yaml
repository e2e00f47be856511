asyncapi: 3.0.0
info:
  title: VppWorker
  version: 1.1.0
  description: >-
    Plans vehicle platoons. Clients publish batches of trips and receive a route, a departure and partners for each.
    Units are metres and seconds, and coordinates are WGS 84. Delivery is at least once, and consumers must tolerate new
    fields, types and codes.
  license:
    name: MIT
defaultContentType: application/json

servers:
  rabbitmq:
    host: localhost:5672
    protocol: amqp
    protocolVersion: 0.9.1
    description: The broker that the worker's ConnectionStrings__RabbitMq names.

channels:
  requests:
    address: vpp.trip-requests
    description: An exchange with a quorum queue of the same name behind it. The routing key is ignored.
    messages:
      batch: { $ref: '#/components/messages/batch' }
    bindings:
      amqp:
        is: routingKey
        exchange: { name: vpp.trip-requests, type: fanout, durable: true, autoDelete: false }
  assignments:
    address: platoon.assignment
    messages:
      event: { $ref: '#/components/messages/assignment' }
    bindings: { $ref: '#/components/channelBindings/events' }
  tripRejections:
    address: trip.rejected
    messages:
      event: { $ref: '#/components/messages/tripRejected' }
    bindings: { $ref: '#/components/channelBindings/events' }
  cancellations:
    address: trip.cancelled
    messages:
      event: { $ref: '#/components/messages/tripCancelled' }
    bindings: { $ref: '#/components/channelBindings/events' }
  batchRejections:
    address: batch.rejected
    messages:
      event: { $ref: '#/components/messages/batchRejected' }
    bindings: { $ref: '#/components/channelBindings/events' }
  plans:
    address: plan.completed
    messages:
      event: { $ref: '#/components/messages/planCompleted' }
    bindings: { $ref: '#/components/channelBindings/events' }

# As the worker sees them.
operations:
  receiveBatch:
    action: receive
    summary: >-
      Takes trips, amendments, cancellations, positions and other reports from the road, and requests to plan again.
      The body is plain JSON, MassTransit's envelope or a structured CloudEvent, and may be gzipped.
    channel: { $ref: '#/channels/requests' }
  sendAssignment:
    action: send
    summary: A trip was planned, or its plan changed.
    channel: { $ref: '#/channels/assignments' }
  sendTripRejected:
    action: send
    summary: A trip, an amendment, a cancellation or a report cannot be honoured.
    channel: { $ref: '#/channels/tripRejections' }
  sendTripCancelled:
    action: send
    summary: A cancellation took effect.
    channel: { $ref: '#/channels/cancellations' }
  sendBatchRejected:
    action: send
    summary: A whole message is refused. Its code says why.
    channel: { $ref: '#/channels/batchRejections' }
  sendPlanCompleted:
    action: send
    summary: A window was planned.
    channel: { $ref: '#/channels/plans' }

components:
  channelBindings:
    events:
      amqp:
        is: routingKey
        exchange: { name: vpp.events, type: topic, durable: true, autoDelete: false }
  schemas:
    headers:
      type: object
      properties:
        traceparent:
          type: string
          description: W3C trace context. An event continues the trace of its batch.
          pattern: '^00-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}$'
        tracestate: { type: string, description: "W3C trace state. An event carries its batch's, up to 32 members and 512 bytes." }
        baggage: { type: string, description: "W3C baggage. An event carries its batch's, up to 64 members and 8,192 bytes." }
  messages:
    batch:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/trip-batch.json' }
    assignment:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/platoon-assignment.json' }
    tripRejected:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/trip-rejected.json' }
    tripCancelled:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/trip-cancelled.json' }
    batchRejected:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/batch-rejected.json' }
    planCompleted:
      headers: { $ref: '#/components/schemas/headers' }
      payload: { $ref: 'schemas/plan-completed.json' }
