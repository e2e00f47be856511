using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace VppWorker.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class Routes : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "cut_off_by",
                table: "network_nodes",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "closed_to_trip_ends",
                table: "network_edges",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "is_local",
                table: "network_edges",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.CreateTable(
                name: "network_forbidden_turns",
                columns: table => new
                {
                    network_id = table.Column<int>(type: "integer", nullable: false),
                    turn = table.Column<int>(type: "integer", nullable: false),
                    nodes = table.Column<int[]>(type: "integer[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_network_forbidden_turns", x => new { x.network_id, x.turn });
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "network_forbidden_turns");

            migrationBuilder.DropColumn(
                name: "cut_off_by",
                table: "network_nodes");

            migrationBuilder.DropColumn(
                name: "closed_to_trip_ends",
                table: "network_edges");

            migrationBuilder.DropColumn(
                name: "is_local",
                table: "network_edges");
        }
    }
}
