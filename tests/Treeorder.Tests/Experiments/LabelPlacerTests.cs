using System.Drawing;
using System.Numerics;
using Treeorder.Cli.Reports;

namespace Treeorder.Tests.Experiments;

public sealed class LabelPlacerTests
{
    private static readonly RectangleF Room = new(0, 0, 400, 400);
    private static readonly Vector2 Size = new(50, 12);

    [Fact]
    public void LabelsOfCloseDotsAreNearestToTheirOwnAndDoNotOverlap()
    {
        Vector2[] dots = [new(180, 120), new(200, 100), new(230, 108), new(240, 114)];
        var placer = new LabelPlacer(Room, [dots]);

        RectangleF[] labels = [.. dots.Select(dot => BoxAround(placer.Place(dot, Size)))];

        Assert.Equal(dots, labels.Select(label => dots.MinBy(dot => Distance(label, dot))));
        Assert.All(labels, label => Assert.Single(labels, label.IntersectsWith));
    }

    [Fact]
    public void ALabelAtTheEdgeStaysInThePicture()
    {
        Vector2 corner = new(398, 2);

        Vector2 centre = new LabelPlacer(
            Room,
            [
                [corner],
            ]
        ).Place(corner, Size);

        Assert.True(Room.Contains(BoxAround(centre)));
    }

    [Fact]
    public void ALabelKeepsOffTheLine()
    {
        Vector2[] level = [new(20, 200), new(200, 200), new(380, 200)];

        RectangleF label = BoxAround(new LabelPlacer(Room, [level]).Place(level[1], Size));

        Assert.NotInRange(200, label.Top, label.Bottom);
    }

    private static RectangleF BoxAround(Vector2 centre) => new(new PointF(centre - (Size / 2)), new SizeF(Size));

    private static float Distance(RectangleF box, Vector2 dot) =>
        Vector2.Distance(dot, Vector2.Clamp(dot, new(box.Left, box.Top), new(box.Right, box.Bottom)));
}
