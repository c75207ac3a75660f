namespace Gyrus.Intensity.Relaxation;

/// <summary>The steady state of an MP2RAGE (Marques 2010, appendix 1).</summary>
internal sealed class Mp2RageSignal
{
    private readonly Mp2RageProtocol protocol;
    private readonly double firstGap, middleGap, lastGap;

    public Mp2RageSignal(Mp2RageProtocol protocol)
    {
        if (protocol is not
            {
                ExcitationTime: > 0, CycleTime: <= 60, ShotsBefore: >= 0, ShotsAfter: >= 1,
                FirstFlipAngle: > 0 and <= 45, SecondFlipAngle: > 0 and <= 45, InversionEfficiency: > 0 and <= 1,
            })
        {
            throw new InputException(
                "an MP2RAGE has positive times in seconds, a cycle up to 60 s, flip angles up to 45 degrees and an efficiency up to 1.");
        }

        if (protocol.FirstInversionTime > protocol.SecondInversionTime)
        {
            throw new InputException("the first inversion time is later than the second; the two times, or the two images, are swapped.");
        }

        double before = protocol.ShotsBefore * protocol.ExcitationTime, after = protocol.ShotsAfter * protocol.ExcitationTime;
        (this.protocol, firstGap, lastGap) =
            (protocol, protocol.FirstInversionTime - before, protocol.CycleTime - protocol.SecondInversionTime - after);
        middleGap = protocol.SecondInversionTime - protocol.FirstInversionTime - before - after;
        if (!(Math.Min(firstGap, Math.Min(middleGap, lastGap)) > -1e-9))
        {
            throw new InputException(FormattableString.Invariant(
                $"two readouts of {before + after:G4} s do not fit the inversion times and the cycle; check the shots and the units (seconds)."));
        }
    }

    /// <summary>The uniform image's value, from −0.5 to 0.5, for a T1 in seconds and flip angles scaled by <paramref name="transmit"/>.</summary>
    public double Uniform(double t1, double transmit)
    {
        // A cycle maps the magnetisation linearly, so two trials give its fixed point.
        double fromZero = Cycle(0, t1, transmit).End, steady = fromZero / (1 - (Cycle(1, t1, transmit).End - fromZero));
        (double first, double second, _) = Cycle(steady, t1, transmit);
        return first * second / (first * first + second * second);
    }

    private (double First, double Second, double End) Cycle(double start, double t1, double transmit)
    {
        double magnetisation = -protocol.InversionEfficiency * start, decay = Math.Exp(-protocol.ExcitationTime / t1);
        void Recover(double seconds) => magnetisation = 1 + (magnetisation - 1) * Math.Exp(-seconds / t1);
        double Readout(double gap, double degrees)
        {
            (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees * transmit));
            double driven = (1 - decay) / (1 - cosine * decay);
            Recover(gap);
            double atCentre = driven + (magnetisation - driven) * Math.Pow(cosine * decay, protocol.ShotsBefore);
            magnetisation = driven + (atCentre - driven) * Math.Pow(cosine * decay, protocol.ShotsAfter);
            return atCentre * sine;
        }

        double first = Readout(firstGap, protocol.FirstFlipAngle), second = Readout(middleGap, protocol.SecondFlipAngle);
        Recover(lastGap);
        return (first, second, magnetisation);
    }
}
