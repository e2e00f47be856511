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
            migrationBuilder.RunScript("NetworkFiles.sql");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            throw new System.NotSupportedException("Release 1.1 cannot read timelines and tracks. To go back to it, restore a backup.");
        }
    }
}
