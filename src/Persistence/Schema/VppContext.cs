using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using NetTopologySuite.Geometries;

namespace VppWorker.Persistence.Schema;

/// <summary>The schema. Tables that are written thousands of rows at a time have foreign keys only where a delete must cascade.</summary>
internal sealed class VppContext(DbContextOptions<VppContext> options) : DbContext(options)
{
    public DbSet<NetworkRow> Networks => Set<NetworkRow>();

    public DbSet<PoolRow> Pools => Set<PoolRow>();

    public DbSet<BatchRow> Batches => Set<BatchRow>();

    public DbSet<RefusalRow> Refusals => Set<RefusalRow>();

    public DbSet<WindowRow> Windows => Set<WindowRow>();

    public DbSet<WindowEntryRow> WindowEntries => Set<WindowEntryRow>();

    public DbSet<TripRow> Trips => Set<TripRow>();

    public DbSet<RevisionRow> Revisions => Set<RevisionRow>();

    public DbSet<RejectionRow> Rejections => Set<RejectionRow>();

    public DbSet<PlanRow> Plans => Set<PlanRow>();

    public DbSet<OutboxRow> Outbox => Set<OutboxRow>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<Point>().HaveColumnType("geometry(Point,4326)");
        configurationBuilder.Properties<LineString>().HaveColumnType("geometry(LineString,4326)");
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasPostgresExtension("postgis");
        modelBuilder.HasSequence<long>("window_turns");
        modelBuilder.Entity<NetworkRow>().HasIndex(network => new { network.Name, network.Version }).IsUnique();
        modelBuilder.Entity<NodeRow>().ToTable("network_nodes").HasKey(node => new { node.NetworkId, node.Node });
        modelBuilder.Entity<EdgeRow>().ToTable("network_edges").HasKey(edge => new { edge.NetworkId, edge.Edge });
        modelBuilder.Entity<StopRow>().ToTable("network_stops").HasKey(stop => new { stop.NetworkId, stop.Node });
        modelBuilder.Entity<ForbiddenTurnRow>().ToTable("network_forbidden_turns").HasKey(turn => new { turn.NetworkId, turn.Turn });
        modelBuilder.Entity<FilePartRow>().ToTable("network_files").HasKey(part => new { part.NetworkId, part.Part });
        MapIntake(modelBuilder);
        MapWindows(modelBuilder);
        MapTrips(modelBuilder);
        MapPlans(modelBuilder);
        MapOperations(modelBuilder);
    }

    private static void MapIntake(ModelBuilder model)
    {
        model.Entity<PoolRow>().HasIndex(pool => new { pool.Network, pool.Name }).IsUnique();
        model.Entity<PoolRow>().Property(pool => pool.HasNewNetwork).HasDefaultValue(false);
        model.Entity<PoolRow>().HasIndex(pool => pool.HasNewNetwork).HasFilter("has_new_network");

        EntityTypeBuilder<BatchRow> batches = model.Entity<BatchRow>();
        batches.HasIndex(batch => batch.BatchId).IsUnique();
        batches.HasIndex(batch => batch.ReceivedAt);
        batches.HasIndex(batch => batch.ReceivedAt, "with_reports").HasDatabaseName("ix_batches_with_reports")
            .HasFilter("reports IN ('only', 'some')");
        batches.HasOne<PoolRow>().WithMany().HasForeignKey(batch => batch.PoolId).OnDelete(DeleteBehavior.Restrict);

        model.Entity<RefusalRow>().HasKey(refusal => refusal.EventId);
        model.Entity<RejectionRow>().HasOne<BatchRow>().WithMany().HasForeignKey(rejection => rejection.Batch);
    }

    private static void MapOperations(ModelBuilder model)
    {
        // Two indexes, so that a relay finds new messages at once however many a full queue has refused.
        EntityTypeBuilder<OutboxRow> outbox = model.Entity<OutboxRow>();
        outbox.HasIndex(message => message.Id, "unsent").HasDatabaseName("ix_outbox_unsent")
            .HasFilter("sent_at IS NULL AND refusal IS NULL");
        outbox.HasIndex(message => message.Id, "refused").HasDatabaseName("ix_outbox_refused")
            .HasFilter("sent_at IS NULL AND refusal IS NOT NULL");

        model.Entity<WorkerRow>().ToTable("workers");
        model.Entity<RestoreRow>().ToTable("restores");
    }

    private static void MapWindows(ModelBuilder model)
    {
        EntityTypeBuilder<WindowRow> windows = model.Entity<WindowRow>();
        windows.HasOne<PoolRow>().WithMany().HasForeignKey(window => window.PoolId).OnDelete(DeleteBehavior.Restrict);
        windows.Property(window => window.Kind).HasDefaultValue("bookings");
        windows.HasIndex(window => window.PoolId, "open").HasDatabaseName("ix_windows_open").IsUnique().HasFilter("closed_at IS NULL");
        windows.HasIndex(window => new { window.PoolId, window.Turn }).HasDatabaseName("ix_windows_unplanned")
            .HasFilter("planned_at IS NULL");
        windows.HasIndex(window => window.ClosesAt).HasFilter("closed_at IS NULL");
        windows.HasIndex(window => window.RequeueAt).HasFilter("requeue_at IS NOT NULL");

        EntityTypeBuilder<WindowEntryRow> entries = model.Entity<WindowEntryRow>();
        entries.HasKey(entry => new { entry.WindowId, entry.Batch });
        entries.HasOne<WindowRow>().WithMany().HasForeignKey(entry => entry.WindowId);
        entries.HasOne<BatchRow>().WithMany().HasForeignKey(entry => entry.Batch);
    }

    private static void MapTrips(ModelBuilder model)
    {
        EntityTypeBuilder<TripRow> trips = model.Entity<TripRow>();
        trips.HasKey(trip => new { trip.PoolId, trip.TripId });
        trips.HasIndex(trip => new { trip.PoolId, trip.Arrival }).HasFilter("arrival IS NOT NULL");
        trips.HasIndex(trip => trip.PlanId);
        trips.HasIndex(trip => trip.ReviewAt).HasFilter("review_at IS NOT NULL");
        trips.HasIndex(trip => trip.PoolId).HasDatabaseName("ix_trips_replanning").HasFilter("replanning");

        EntityTypeBuilder<RevisionRow> revisions = model.Entity<RevisionRow>();
        revisions.HasIndex(revision => new { revision.PoolId, revision.TripId, revision.Revision }).IsUnique();
        revisions.Property(revision => revision.Assignment).HasColumnType("json");

        EntityTypeBuilder<PlatoonRow> platoons = model.Entity<PlatoonRow>().ToTable("platoons");
        platoons.HasKey(platoon => new { platoon.PoolId, platoon.PlatoonId });
        platoons.HasIndex(platoon => platoon.Geom).HasMethod("gist");
    }

    private static void MapPlans(ModelBuilder model)
    {
        EntityTypeBuilder<PlanRow> plans = model.Entity<PlanRow>();
        plans.HasIndex(plan => plan.CreatedAt);
        plans.HasIndex(plan => plan.WindowId).IsUnique();
        plans.HasOne<PoolRow>().WithMany().HasForeignKey(plan => plan.PoolId).OnDelete(DeleteBehavior.Restrict);
        plans.HasOne<NetworkRow>().WithMany().HasForeignKey(plan => plan.NetworkId).OnDelete(DeleteBehavior.Restrict);
        plans.Property(plan => plan.Document).HasColumnType("json");
        plans.Property(plan => plan.Input).HasColumnType("json");

        EntityTypeBuilder<RouteRow> routes = model.Entity<RouteRow>().ToTable("routes");
        routes.HasKey(route => new { route.PlanId, route.TripId });
        routes.HasOne<PlanRow>().WithMany().HasForeignKey(route => route.PlanId);
        routes.HasIndex(route => route.Geom).HasMethod("gist");
    }
}
