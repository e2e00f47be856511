using Microsoft.EntityFrameworkCore.Migrations;
using NetTopologySuite.Geometries;

#nullable disable

namespace VppWorker.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class Freight : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "network_stops",
                columns: table => new
                {
                    network_id = table.Column<int>(type: "integer", nullable: false),
                    node = table.Column<int>(type: "integer", nullable: false),
                    node_id = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: true),
                    geom = table.Column<Point>(type: "geometry(Point,4326)", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_network_stops", x => new { x.network_id, x.node });
                });

            migrationBuilder.RunScript("Freight.sql");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql("DROP VIEW stops, trip_waits, fleet_settlements, savings_per_day, platoon_stretches, current_assignments");
            migrationBuilder.RunScript("Initial.sql");

            migrationBuilder.DropTable(
                name: "network_stops");
        }
    }
}
