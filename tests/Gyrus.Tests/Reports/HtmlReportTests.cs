using Gyrus.Pipelines;
using Gyrus.Reports;

namespace Gyrus.Tests.Reports;

public class HtmlReportTests
{
    [Fact]
    public void UsersTextStaysText()
    {
        const string Name = "\"><script>a & b</script>";
        var log = new RunLog();
        log.Report(new ProgressUpdate(Name, 0));
        string html = new HtmlReport(Name, Name).Fact(Name, Name).Warnings([Name]).Section(Name, Name)
            .Figure(new Picture([1, 2, 3], PictureFormat.Png), Name).Table([Name], [[Name]]).Steps(log).ToString();
        Assert.DoesNotContain("<script", html);
        Assert.Equal(14, html.Split("&quot;&gt;&lt;script&gt;a &amp; b").Length - 1);
        Assert.Contains("data:image/png;base64,AQID", html);
    }

    [Theory]
    [InlineData(40, false)]
    [InlineData(41, true)]
    public void ATableThatScrollsSaysSo(int rows, bool scrolls) => Assert.Equal(
        scrolls, new HtmlReport("t").Table(["a"], Enumerable.Repeat<object[]>([1], rows)).ToString().Contains($"{rows} rows; the table scrolls."));

    [Fact]
    public void NumbersAreRoundedAndMissingOnesNamed()
    {
        string html = new HtmlReport("t").Table(["a", "b", "c", "d"], [[1.234567, 123456.7f, double.NaN, 614454277]]).ToString();
        Assert.All([">1.235<", ">123457<", ">n/a<", ">614454277<"], cell => Assert.Contains(cell, html));
    }
}
