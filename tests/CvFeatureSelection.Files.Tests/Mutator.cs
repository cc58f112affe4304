using System.Text;

namespace CvFeatureSelection.Files.Tests;

/// <summary>Damages files at random, with a liking for the bytes that mean something to a parser.</summary>
internal static class Mutator
{
    private static readonly string[] Tokens =
    [
        "\"", "\"\"", "'", ",", ";", "\t", " ", "|", "\n", "\r", "\0", "\\", "{", "}", "[", "]", ":", "%", "#", "# ", "?", "-", ".", "0",
        "-1",
        "1e999", "99999999999", "null", "true", "\uFEFF", "\uFFFE", "\u2028", "\u0301", "\\ud800", "sep=", "qid:", "@data\n", "@attribute ",
    ];

    /// <summary>The number of trials: <paramref name="usual"/>, times the environment's FUZZ_FACTOR for a longer hunt.</summary>
    public static int Trials(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("FUZZ_FACTOR"), out int times) ? times : 1);

    public static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int length = Math.Min(random.Next(1, random.Next(4) == 0 ? 60 : 6), bytes.Count - at);
            switch (random.Next(12))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1 or 2:
                    bytes.RemoveRange(at, length);
                    break;
                case 3:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 4 or 5:
                    bytes[at] = (byte)random.Next(256);
                    break;
                default:
                    bytes.RemoveRange(at, random.Next(2));
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }

    /// <summary>Changes bytes in place, so that the offsets within a binary file still hold.</summary>
    public static byte[] Overwrite(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return bytes;
    }
}
