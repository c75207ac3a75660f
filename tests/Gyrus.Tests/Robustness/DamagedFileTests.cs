using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>The quick, seeded counterpart of the fuzzer.</summary>
public sealed class DamagedFileTests
{
    private const int Rounds = 150;

    public static TheoryData<string> EveryParser => Parsers.Names(_ => true);

    [Theory]
    [MemberData(nameof(EveryParser))]
    public void DamageIsReadOrRefusedByNameInLittleMemory(string parser)
    {
        using var trial = new Trial(parser);
        Assert.All(trial.Seeds, seed => trial.Meaning(seed));
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] damaged = Mutations.Damage(trial.Seeds[round % trial.Seeds.Count], random);
            Exception? fault = Record.Exception(() => refused += trial.Accepts(damaged) ? 0 : 1);
            Assert.True(fault is null, $"round {round}: {fault}");
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }
}
