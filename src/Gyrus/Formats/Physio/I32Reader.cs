namespace Gyrus.Formats.Physio;

/// <summary>Headerless little-endian float32 at 1 kHz, in four interleaved channels: time, respiration, trigger and cardiac.</summary>
internal static class I32Reader
{
    private const int Channels = 4, SampleBytes = Channels * sizeof(float), Hertz = 1000, MostBytes = 512 << 20;

    /// <summary>The format has no signature, so a clock that runs forward in this share of the samples stands in for one.</summary>
    private const double LeastForwardShare = 0.95;

    public static PhysioRecording Read(string path)
    {
        using FileStream file = InputFile.OpenPlain(path);
        if (file.Length > MostBytes)
        {
            throw new InputException($"the file is larger than {MostBytes >> 20} MiB (nine hours), the limit for an .I32 recording.");
        }

        // A recorder that is stopped may leave part of a last sample.
        int count = (int)(file.Length / SampleBytes), forward = 0;
        (float[] respiration, float[] trigger, float clock) = (new float[count], new float[count], float.NegativeInfinity);
        Span<float> sample = stackalloc float[Channels];
        for (int i = 0; i < count; i++)
        {
            file.ReadValues(sample, bigEndian: false);
            forward += sample[0] >= clock ? 1 : 0;
            (clock, respiration[i], trigger[i]) = (sample[0], sample[1], sample[2]);
        }

        return count >= Hertz && forward >= LeastForwardShare * count
            ? new PhysioRecording { Respiration = respiration, Hertz = Hertz, Triggers = Pulses.Onsets(trigger, Hertz, restsHigh: true) }
            : throw new InputException(
                "this is no .I32 recording of a second or more: little-endian float32 in four channels (time, respiration, trigger, cardiac).");
    }
}
