using System.Collections;

namespace CvFeatureSelection;

/// <summary>Numbers that lie row after row, as a list of rows. A row is made when it is asked for.</summary>
internal sealed class RowsOfNumbers(double[] numbers, int width) : IReadOnlyList<IReadOnlyList<double>>
{
    public int Count => width == 0 ? 0 : numbers.Length / width;

    public IReadOnlyList<double> this[int index] => numbers.AsSpan(checked(index * width), width).ToArray();

    public IEnumerator<IReadOnlyList<double>> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
