using System.Reflection;

namespace Gyrus.Tests.Robustness;

public sealed class TroubleTests
{
    /// <summary>A test that is skipped where real scans or outside programs are absent does not count.</summary>
    [Fact]
    public void EveryTroubleHasATestThatAlwaysRuns()
    {
        IEnumerable<object?> tested =
            from method in typeof(Trouble).Assembly.GetTypes().SelectMany(type => type.GetMethods())
            where method.CustomAttributes.Any(mark => mark.AttributeType == typeof(FactAttribute) || mark.AttributeType == typeof(TheoryAttribute))
            where method.GetCustomAttribute<FactAttribute>()!.Skip is null
            from mark in method.CustomAttributes
            where mark.AttributeType == typeof(TraitAttribute) && Trouble.Trait.Equals(mark.ConstructorArguments[0].Value)
            select mark.ConstructorArguments[1].Value;
        Assert.Empty(typeof(Trouble).GetFields().Select(field => field.Name).Except([nameof(Trouble.Trait), .. tested]));
    }
}
