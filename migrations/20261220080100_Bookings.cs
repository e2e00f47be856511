using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace VppWorker.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class Bookings : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "departures_from",
                table: "windows",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "departures_to",
                table: "windows",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "kind",
                table: "windows",
                type: "text",
                nullable: false,
                defaultValue: "bookings");

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "review_at",
                table: "trips",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "has_new_network",
                table: "pools",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.CreateIndex(
                name: "ix_trips_review_at",
                table: "trips",
                column: "review_at",
                filter: "review_at IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_pools_has_new_network",
                table: "pools",
                column: "has_new_network",
                filter: "has_new_network");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropIndex(
                name: "ix_trips_review_at",
                table: "trips");

            migrationBuilder.DropIndex(
                name: "ix_pools_has_new_network",
                table: "pools");

            migrationBuilder.DropColumn(
                name: "departures_from",
                table: "windows");

            migrationBuilder.DropColumn(
                name: "departures_to",
                table: "windows");

            migrationBuilder.DropColumn(
                name: "kind",
                table: "windows");

            migrationBuilder.DropColumn(
                name: "review_at",
                table: "trips");

            migrationBuilder.DropColumn(
                name: "has_new_network",
                table: "pools");
        }
    }
}
