using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.Rules;

namespace VppWorker.Formats.Tests.Networks;

/// <summary>Tags are written "key=value&amp;key=value", on a primary road unless they say otherwise.</summary>
public sealed class RoadRulesTests
{
    [Theory]
    [InlineData("oneway=yes", ">", ">")]
    [InlineData("oneway=-1", "<", "<")]
    [InlineData("oneway=reversible", "", "")]
    [InlineData("oneway=alternating", "<>", "<>")]
    [InlineData("oneway:hgv=yes", ">", "<>")]
    [InlineData("oneway=yes&oneway:motor_vehicle=no&oneway:bicycle=-1", "<>", "<>")]
    [InlineData("highway=motorway", ">", ">")]
    [InlineData("highway=motorway&oneway=no", "<>", "<>")]
    [InlineData("junction=roundabout", ">", ">")]
    [InlineData("junction=circular&oneway=no", "<>", "<>")]
    [InlineData("highway=footway", "", "")]
    [InlineData("highway=construction", "", "")]
    [InlineData("highway=service&area=yes", "", "")]
    [InlineData("highway=service&service=emergency_access", "", "")]
    [InlineData("highway=track", "", "")]
    [InlineData("highway=track&motor_vehicle=yes", "<>", "<>")]
    [InlineData("highway=pedestrian&access=yes", "", "")]
    [InlineData("highway=pedestrian&hgv=delivery", "<>", "")]
    [InlineData("hgv=no", "", "<>")]
    [InlineData("hgv=No", "", "<>")]
    [InlineData("access=private", "<>", "<>")]
    [InlineData("highway=track&motor_vehicle=private", "", "")]
    [InlineData("access=no&hgv=designated", "<>", "")]
    [InlineData("access=no&motorcar=yes", "", "<>")]
    [InlineData("motorcar=no&access=yes", "", "")]
    [InlineData("vehicle=no&motor_vehicle=yes", "<>", "<>")]
    [InlineData("motor_vehicle=agricultural;forestry", "", "")]
    [InlineData("motor_vehicle=agricultural;delivery", "<>", "<>")]
    [InlineData("hgv:forward=no", "<", "<>")]
    [InlineData("hgv:conditional=no @ (weight>7.5)", "", "<>")]
    [InlineData("hgv:conditional=no @ (22:00-06:00; Su); no @ (weight>44)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ (weight>7.5 AND 22:00-06:00)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ (00:00-24:00)", "", "<>")]
    [InlineData("motor_vehicle:conditional=no @ 24/7", "", "")]
    [InlineData("hgv:conditional=no @ (Mo-Su,PH 0:00-23:59)", "", "<>")]
    [InlineData("hgv:conditional=no @ (06:00-22:00,22:00-06:00)", "", "<>")]
    [InlineData("hgv:conditional=no @ (Mo-Fr 00:00-24:00; Sa,Su)", "", "<>")]
    [InlineData("access:conditional=no @ (We-Tu) AND (weight>7.5)", "", "<>")]
    [InlineData("maxweight:conditional=7.5 @ (00:00-24:00)", "", "<>")]
    [InlineData("hgv=no&hgv:conditional=yes @ (00:00-24:00)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ (Mo-Sa 00:00-24:00)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ (00:00-24:00; Su off)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ (Dec-Mar 00:00-24:00)", "<>", "<>")]
    [InlineData("hgv:conditional=no @ PH", "<>", "<>")]
    [InlineData("hgv=no&hgv:conditional=yes @ (delivery AND 06:00-11:00)", "", "<>")]
    [InlineData("hgv:trailer=no&hgv=yes", "", "<>")]
    [InlineData("hgv:trailer:backward=no", ">", "<>")]
    [InlineData("hgv:conditional=no @ trailer", "", "<>")]
    [InlineData("maxweight=7.5", "", "<>")]
    [InlineData("maxweight=40 t&maxheight=4&maxaxleload=10", "<>", "<>")]
    [InlineData("maxweight=44 st", "", "<>")]
    [InlineData("maxweight=90,000 lbs", "<>", "<>")]
    [InlineData("maxweight=7500 kg", "", "<>")]
    [InlineData("maxweight=3,5&maxweight:hgv=none", "<>", "<>")]
    [InlineData("maxweight=7.5&maxweight:conditional=none @ destination", "<>", "<>")]
    [InlineData("maxweight:backward=12", ">", "<>")]
    [InlineData("maxweightrating:hgv=12", "", "<>")]
    [InlineData("maxheight=13'", "", "<>")]
    [InlineData("maxheight=13'6\"", "<>", "<>")]
    [InlineData("maxheight=12 ft 6 in", "", "<>")]
    [InlineData("maxheight=default", "<>", "<>")]
    [InlineData("maxheight=below_default", "", "<>")]
    [InlineData("maxheight:physical=3.8 m", "", "<>")]
    [InlineData("maxwidth=2.2", "", "<>")]
    [InlineData("maxlength=12", "", "<>")]
    [InlineData("maxweight=3500 кг", "", "<>")]
    [InlineData("maxweight=12т", "", "<>")]
    [InlineData("maxheight=3,5 м", "", "<>")]
    [InlineData("trailer=no", "", "<>")]
    [InlineData("trailer=no&hgv=designated", "", "<>")]
    [InlineData("trailer=yes&hgv=no", "", "<>")]
    [InlineData("maxweight=5&hgv:conditional=destination @ (maxweight > 5)", "<>", "<>")]
    [InlineData("maxweight=12&hgv:conditional=destination @ (weight>3.5)", "", "<>")]
    [InlineData("maxheight=3&hgv:conditional=destination @ (weight>3)", "", "<>")]
    [InlineData("maxweight=7.5&maxweight:destination=none", "<>", "<>")]
    public void Directions_follow_the_tags(string tags, string truck, string car)
    {
        Assert.Equal((truck, car), (Arrows(Use(tags, Vehicle.Truck)), Arrows(Use(tags, Vehicle.Car))));

        static string Arrows(RoadUse? use) => (use?.Backward is null ? "" : "<") + (use?.Forward is null ? "" : ">");
    }

    [Theory]
    [InlineData("maxspeed=100", 80, 100)]
    [InlineData("maxspeed=30 mph", 48.3, 48.3)]
    [InlineData("maxspeed=10 knots", 18.5, 18.5)]
    [InlineData("maxspeed=none", 80, 130)]
    [InlineData("maxspeed=walk", 7, 7)]
    [InlineData("maxspeed=70;40;60", 40, 40)]
    [InlineData("maxspeed=AT:urban", 50, 50)]
    [InlineData("maxspeed=DE:rural", 60, 100)]
    [InlineData("maxspeed=100&source:maxspeed=DE:rural", 60, 100)]
    [InlineData("maxspeed=50&zone:traffic=DE:rural", 50, 50)]
    [InlineData("maxspeed=100&maxspeed:hgv=80&maxspeed:type=DE:rural", 80, 100)]
    [InlineData("maxspeed=70&zone:traffic=DE:urban", 70, 70)]
    [InlineData("maxspeed=DE:zone:30", 30, 30)]
    [InlineData("maxspeed=GB:zone20", 32.2, 32.2)]
    [InlineData("maxspeed:type=GB:nsl_single", 80, 96.6)]
    [InlineData("maxspeed=signals", 65, 65)]
    [InlineData("maxspeed=0", 65, 65)]
    [InlineData("maxspeed=-5 : ;", 65, 65)]
    [InlineData("maxspeed=100&maxspeed:hgv=60", 60, 100)]
    [InlineData("maxspeed=70&maxspeed:forward=50&maxspeed:backward=30", 50, 50)]
    [InlineData("maxspeed=70&maxspeed:conditional=30 @ (weight>7.5); 20 @ wet", 30, 70)]
    [InlineData("surface=gravel", 30, 30)]
    public void Speeds_follow_the_tags(string tags, double truck, double car)
    {
        Assert.Equal(truck, Use(tags, Vehicle.Truck)!.Forward!.Speed, 1);
        Assert.Equal(car, Use(tags, Vehicle.Car)!.Forward!.Speed, 1);
    }

    [Theory]
    [InlineData("hgv=destination")]
    [InlineData("hgv=no&hgv:conditional=yes @ delivery")]
    [InlineData("access=no&motor_vehicle:conditional=yes @ (destination)")]
    [InlineData("motorcar=no&motorcar:conditional=yes @ customers")]
    [InlineData("maxweight=7.5&maxweight:conditional=none @ delivery")]
    public void A_road_for_local_traffic_is_dear(string tags) => Assert.Equal(4.6, Use(tags, Vehicle.Truck)!.Forward!.CostFactor, 3);

    [Fact]
    public void A_limit_that_cannot_be_read_is_counted()
    {
        var report = new ImportReport("");
        var rules = new RoadRules(new(), report, "ways");
        foreach (string limit in new[] { "maxweight=heavy", "maxheight=low", "maxheight=default", "maxweight=none", "maxweight=44" })
            rules.UseOf(Parse($"highway=primary&{limit}"));

        rules.Finish();

        Assert.StartsWith("2 roads with a limit that cannot be read, such as 'maxweight=heavy'", Assert.Single(report.Warnings));
    }

    [Theory]
    [InlineData("hgv:conditional=no @ (22:00-06:00)", true)]
    [InlineData("motor_vehicle:backward:conditional=destination @ (Sa,Su)", true)]
    [InlineData("maxweight:conditional=7.5 @ (22:00-06:00)", true)]
    [InlineData("oneway:conditional=yes @ (07:00-09:00)", true)]
    [InlineData("hgv:conditional=no @ (weight>44 AND 22:00-06:00)", false)]
    [InlineData("motor_vehicle:conditional=no @ (22:00-06:00)&hgv=yes", false)]
    [InlineData("maxspeed:conditional=30 @ (22:00-06:00)", false)]
    [InlineData("hgv=no&hgv:conditional=yes @ delivery", false)]
    [InlineData("hgv:conditional=destination @ (weight>7.5)", false)]
    public void A_ban_for_some_hours_is_counted(string tags, bool isCounted)
    {
        var report = new ImportReport("");
        var rules = new RoadRules(new(), report, "ways");

        Assert.NotNull(rules.UseOf(Parse($"highway=primary&{tags}")));
        rules.Finish();

        Assert.Equal(isCounted, report.Warnings.Exists(warning => warning.Contains("1 road with a ban for some hours")));
    }

    [Theory]
    [InlineData("maxheight=13'6\"&maxweight=80000 lbs&maxwidth=8'6\"&maxaxleload=20000 lbs", true)]
    [InlineData("maxheight=4.11&maxweight=40 st", true)]
    [InlineData("maxheight=13'5\"", false)]
    [InlineData("maxweight=39 st", false)]
    [InlineData("maxlength=65'", false)]
    public void The_US_truck_passes_signs_for_just_its_size(string tags, bool passes) =>
        Assert.Equal(passes, Use(tags, Vehicle.UsTruck) is not null);

    [Theory]
    [InlineData("hgv=nein", "cannot be read, such as 'hgv=nein'")]
    [InlineData("maxweight=7500", "cannot be read, such as 'maxweight=7500'")]
    [InlineData("maxheight=380", "cannot be read, such as 'maxheight=380'")]
    [InlineData("hgv:conditional=no @ (axles>2)", "hours or occasions, such as 'hgv:conditional=no @ (axles>2)'")]
    [InlineData("access=unknown&maxweight=90000 lbs", null)]
    public void A_road_that_is_left_open_in_doubt_gets_a_warning(string tags, string? expected)
    {
        var report = new ImportReport("");
        var rules = new RoadRules(new(), report, "ways");

        Assert.NotNull(rules.UseOf(Parse($"highway=primary&{tags}")));
        rules.Finish();

        if (expected is null)
            Assert.Empty(report.Warnings);
        else
            Assert.Contains(expected, Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_rigid_truck_has_no_trailer() => Assert.NotNull(Use("hgv:trailer=no", Vehicle.Truck with { Length = 10 }));

    [Fact]
    public void A_van_is_no_heavy_goods_vehicle() => Assert.NotNull(Use("hgv=no&maxweight=3.5", Vehicle.Truck with { Tonnes = 3.5 }));

    [Theory]
    [InlineData("barrier=bollard", true, true)]
    [InlineData("barrier=yes", true, true)]
    [InlineData("barrier=bollard&motor_vehicle=yes", false, false)]
    [InlineData("barrier=gate", false, false)]
    [InlineData("barrier=gate&locked=yes", true, true)]
    [InlineData("barrier=lift_gate&access=private", true, true)]
    [InlineData("barrier=lift_gate&hgv=no", true, false)]
    [InlineData("barrier=toll_booth", false, false)]
    [InlineData("barrier=kerb&highway=crossing", false, false)]
    [InlineData("barrier=height_restrictor", true, false)]
    [InlineData("barrier=height_restrictor&maxheight=4.5", false, false)]
    [InlineData("maxheight=3.2", true, false)]
    [InlineData("traffic_sign=maxweight&maxweight=7.5", false, false)]
    public void Barriers_follow_the_tags(string tags, bool blocksTruck, bool blocksCar) =>
        Assert.Equal(
            (blocksTruck, blocksCar),
            (new BarrierRules(Vehicle.Truck).Blocks(Parse(tags)), new BarrierRules(Vehicle.Car).Blocks(Parse(tags))));

    private static RoadUse? Use(string tags, Vehicle vehicle) =>
        new RoadRules(new() { Vehicle = vehicle }, new ImportReport(""), "ways").UseOf(Parse($"highway=primary&{tags}"));

    private static Tags Parse(string text)
    {
        Tags tags = [];
        foreach (string[] tag in text.Split('&').Select(pair => pair.Split('=', 2)))
            tags[tag[0]] = tag[1];
        return tags;
    }
}
