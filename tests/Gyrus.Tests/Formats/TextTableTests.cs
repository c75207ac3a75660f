using System.Text;
using CsCheck;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class TextTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\r\n")]
    public void TextIsTheSameHoweverItWasSaved(string name, bool marked, string lineEnd)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(scratch["a.txt"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"1 noyau caudé{lineEnd}2 µ")]);
        Assert.Equal("1 noyau caudé\n2 µ", TextFile.Read(scratch["a.txt"]));
    }

    [Fact]
    public void AMarkdownFenceIsNoRow() => Assert.Equal([1, 2, 3, 4], NumberTable.Parse("```tsv\na\tb\n1\t2\n3\t4\n```\n").Values);

    [Fact]
    public void NamesInAnUnknownCodePageAreRefused()
    {
        File.WriteAllBytes(scratch["a.txt"], [.. "1 a\n2 "u8, 0xca, 0xee, 0xf0, 0xe0]);
        Assert.Contains("line 2 is in an unknown encoding", Images.Refusal("a.txt", () => TextTable.Read(scratch["a.txt"])));
    }

    [Fact]
    public void LargeAndBinaryFilesAreRefused()
    {
        string path = scratch["a.txt"];
        File.WriteAllBytes(path, Images.Gzip(new byte[3 << 20]));
        Assert.Contains("larger than 1 MiB", Images.Refusal(path, () => TextFile.Read(path, 1 << 20)));
        File.WriteAllBytes(path, [.. "PK"u8, 3, 4, 0, 0, 9]);
        Assert.Contains("spreadsheet", Images.Refusal(path, () => TextFile.Read(path)));
    }

    [Theory]
    [InlineData("1.5 -2 3\n4 0.25 6")]
    [InlineData("\n  1.5\t -2   3 \n\n# note\n4 0.25\t6  # more\n\n")]
    [InlineData("a,b,c\n1.5,-2,3\n,,\n4, 0.25, 6,\n")]
    [InlineData("Results\na;b;c\n1,5;-2;3\n4;0,25;6")]
    [InlineData("sep=;\n1,5;−2;3\n4;0,25;6")]
    [InlineData("Results of 2 runs\na b c\n1,5 -2 3\n4 0,25 6")]
    [InlineData("\"1,5\",\"-2\",3\n4,\"0,25\",6")]
    [InlineData("first value\tb\tc\n1.5D0\t-2\t+3\n4\t2.5e-1\t6.")]
    public void NumbersAreTheSameHoweverTheyWereLaidOut(string text) => Assert.Equal([[1.5, -2, 3], [4, 0.25, 6]], NumberTable.Parse(text).Rows);

    [Theory]
    [InlineData("0 1,000 2,000", "'1,000' could be a fraction or thousands")]
    [InlineData("0,5;1.000", "'1.000' could be a fraction or thousands")]
    [InlineData("1 2\n\n3", "line 3: there are 1 values, but line 1 has 2")]
    [InlineData("1;2;\n3;\n", "line 2: there are 1 values, but line 1 has 2")]
    [InlineData("1 2\n3 x", "line 2: 'x' is not a number")]
    [InlineData("#N/A,2\n3,4", "line 1: '#N/A' is not a number")]
    [InlineData("# nothing", "no numbers")]
    [InlineData("1,\"2\n3,4", "line 1 opens a quotation mark")]
    public void DoubtfulNumbersAreNamed(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => NumberTable.Parse(text)).Message);

    [Fact]
    public void DecimalCommasAreReadWhereTheTableSettlesThem()
    {
        Assert.Equal([1, 0.577], NumberTable.Parse("1,000 0,577").Values);
        Assert.Equal([0, 0.5, 1], NumberTable.Parse("0\n0,5\n1").Values);
        File.WriteAllText(scratch["list"], "0,5\n1,5\n");
        Assert.Contains("commas mark fractions", Images.Refusal("list", () => NumberTable.ReadList(scratch["list"])));
    }

    [Theory]
    [InlineData("a,b,c\n1,2,\n3,,\n")]
    [InlineData("a;b;c;\n1;2;;\n3;;;\n")]
    [InlineData("a\tb\tc\n１\t2\t\n3\t\t\n")]
    public void EmptyCellsAtTheEndOfARowAreMissing(string text) =>
        Assert.Equal([[1, 2, double.NaN], [3, double.NaN, double.NaN]], NumberTable.Parse(text).Rows);

    [Fact]
    public void AMatrixMayLeaveItsUpperTriangleEmpty()
    {
        File.WriteAllText(scratch["a.csv"], "region,a,b\na,1,\nb,5,2\n");
        Assert.Equal(new double[,] { { 1, 5 }, { 5, 2 } }, Gyrus.Pipelines.RegionTables.ReadMatrix(scratch["a.csv"], null).Values);
    }

    [Fact]
    public void AMistypedFirstLabelIsNoHeader()
    {
        File.WriteAllText(scratch["a.txt"], "1O\tcaudate\n11\tputamen\n");
        Assert.Contains("'1O', which is neither", Images.Refusal("a.txt", () => LabelFile.Read(scratch["a.txt"])));
    }

    [Fact]
    public void NamedDirectionsMayHaveRemarks()
    {
        File.WriteAllText(scratch["a.bvec"], "x,y,z,remark\n0,0,1,checked\n0,0,-1,\n");
        GradientTable table = GradientFile.ReadOneShell(scratch["a.bvec"], 1000, Phantom.Cube(2));
        Assert.Equal([1, -1], table.Directions.Select(direction => Math.Round(direction.Z, 6)));
    }

    [Fact]
    public void AFirstRowOfMissingValuesIsNoHeader() => Assert.Equal([double.NaN, 1], NumberTable.Parse("n/a\n1").Values);

    [Fact]
    public void ColumnsAreFoundByName()
    {
        TextTable table = TextTable.Parse("Label_ID\tName\tmean\n7\t\tn/a\n");
        Assert.Equal(7, table.Rows[0].Integer(table.Require("index", "label id")));
        Assert.Equal(double.NaN, table.Rows[0].Number(table.Find("MEAN")));
        Assert.Contains("named colour", Assert.Throws<InputException>(() => table.Require("colour")).Message);
    }

    [Theory]
    [InlineData("t.tsv")]
    [InlineData("t.csv")]
    public void WrittenTextIsReadBack(string name) => Gen.Char["ab=+@\",;\t\n #'é"].Array[0, 8].ForAll(letters =>
    {
        string text = new string(letters).TrimStart(' ', '\t', '\n', '\'') + "z";
        TableWriter.Write(scratch[name], ["index", "name"], [[1, text], [2, "plain"]]);
        Assert.Equal([text, "plain"], TextTable.Read(scratch[name]).Rows.Select(row => row[1]));
    });

    [Fact]
    public void WrittenCellsAreSafeInASpreadsheet()
    {
        TableWriter.Write(scratch["t.csv"], ["a", "b"], [["=1+1", "x,\"y\""], [-1.5, null], [float.NaN, 304325711]]);
        Assert.Equal("a,b\n'=1+1,\"x,\"\"y\"\"\"\n-1.5,n/a\nn/a,304325711\n", File.ReadAllText(scratch["t.csv"]));
    }

    [Fact]
    public void DamagedTablesAreReadOrRefused()
    {
        File.WriteAllText(scratch["t.csv"], "# note\nx,\"y z\"\n1.5,\"2\"\n3,4e2\n");
        Mutations.AreReadOrRefused(scratch["t.csv"], () => NumberTable.Read(scratch["t.csv"]), rounds: 500);
    }
}
