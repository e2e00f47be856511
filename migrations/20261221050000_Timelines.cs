using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace VppWorker.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class Timelines : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(name: "reports", table: "batches", type: "text", nullable: true);
            migrationBuilder.CreateIndex(
                name: "ix_batches_with_reports", table: "batches", column: "received_at", filter: "reports IN ('only', 'some')");
            migrationBuilder.RunScript("Timelines.sql");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(name: "reports", table: "batches");

            // Release 1.1 would drop the timelines, so it stays locked out, and the columns that were added to its view stay too.
            migrationBuilder.Sql("DROP VIEW trip_timeline");
        }
    }
}
