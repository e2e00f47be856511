using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace VppWorker.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class Reports : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "ready_at",
                table: "trips",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "reported_at",
                table: "trips",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.RunScript("Reports.sql");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql("DROP VIEW trip_delays, trip_progress");

            migrationBuilder.DropColumn(
                name: "ready_at",
                table: "trips");

            migrationBuilder.DropColumn(
                name: "reported_at",
                table: "trips");
        }
    }
}
