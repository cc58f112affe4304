using System.Diagnostics;
using static CvFeatureSelection.Formula;

namespace CvFeatureSelection;

/// <summary>Writes a model's formulas as one SELECT, in the SQL that PostgreSQL and SQLite share.</summary>
internal sealed class SqlQuery
{
    private readonly SqlLayers layers = new();
    private readonly Dictionary<Shared, SqlValue> shared = new(ReferenceEqualityComparer.Instance);

    /// <exception cref="NotSupportedException">SQL cannot say a term, a name or a category.</exception>
    public static string Of(TableModel model, string table, IEnumerable<string> kept)
    {
        var (prediction, probabilities) = ModelFormulas.Of(model, "SQL");
        var query = new SqlQuery();
        var layers = query.layers;
        string predicted = query.Write(prediction);
        predicted = model.Classes.Count == 0 ? SqlCells.AsDouble(predicted) : Pick([.. model.Classes.Select(SqlLayers.Text)], predicted);
        List<(string Name, string Expression)> own =
        [
            ("prediction", predicted),
            .. model.Classes.Zip(probabilities, (name, probability) => ($"probability:{name}", query.Write(probability))),
        ];
        string OutputName(string name) => own.Exists(column => column.Name == name) ? $"input {name}" : name;
        var copies = kept.Select(name => (OutputName(name), layers.Refer(layers.Add(() => SqlCells.Cell(name)))));
        return layers.Select([.. own, .. copies], table);
    }

    private static string Pick(string[] entries, string index) =>
        $"CASE {index} {string.Join(' ', entries.Select((entry, i) => Invariant($"WHEN {i} THEN {entry}")))} END";

    /// <summary>It has a point or an exponent, since whole numbers would be divided as such.</summary>
    private static string Literal(double value)
    {
        string digits = FeatureColumn.Spell(value);
        return double.IsNaN(value) ? "NULL" : digits + (digits.AsSpan().ContainsAny('.', 'E') ? "" : ".0");
    }

    private string Write(Formula formula) => formula switch
    {
        Constant constant => Literal(constant.Value),
        Quantity { Reading: NumberReading numbers } cell => SqlCells.Number(cell.Column, numbers),
        Quantity { Reading: DateReading dates } cell => new SqlDates(layers).Days(cell.Column, dates.Order),
        Category category => SqlCells.Category(category),
        Sum sum => $"({string.Join(sum.Parts.Length > 2 ? "\n    + " : " + ", sum.Parts.Select(Write))})",
        Arithmetic step => $"({Write(step.Left)} {step.Operator} {Write(step.Right)})",
        Floor floor => $"FLOOR({Write(floor.Operand)})",
        Exp exp => $"EXP({Write(exp.Operand)})",
        Choice choice => Case(choice.Cases.Select(one => (Write(one.When), Write(one.Then))), Write(choice.Otherwise)),
        Lookup lookup => Pick([.. lookup.Table.Select(Literal)], Write(lookup.Index)),
        Greatest greatest => OfGreatest(greatest.Candidates, index => greatest.Candidates[index]),
        IndexOfGreatest greatest => OfGreatest(greatest.Candidates, index => index),
        Shared value => layers.Refer(ValueOf(value)),
        _ => throw new UnreachableException($"{formula.GetType().Name} has no SQL."),
    };

    private string Write(Condition condition) => condition switch
    {
        Condition.IsMissing missing => $"{Write(missing.Operand)} IS NULL",
        Condition.IsBelow below => $"{Write(below.Left)} < {Write(below.Right)}",
        Condition.IsEqual equal => $"{Write(equal.Left)} = {Write(equal.Right)}",
        _ => throw new UnreachableException($"{condition.GetType().Name} has no SQL."),
    };

    private static string Case(IEnumerable<(string When, string Then)> cases, string otherwise) =>
        $"CASE {string.Join(' ', cases.Select(one => $"WHEN {one.When} THEN {one.Then}"))} ELSE {otherwise} END";

    /// <summary>Engines have no common function for it. The first candidate that no later one exceeds is the greatest.</summary>
    private string OfGreatest(Formula[] candidates, Func<int, Formula> result)
    {
        string[] written = Array.ConvertAll(candidates, Write);
        string Leads(int index) => string.Join(" AND ", written.Skip(index + 1).Select(later => $"{written[index]} >= {later}"));
        int last = candidates.Length - 1;
        return Case(Enumerable.Range(0, last).Select(index => (Leads(index), Write(result(index)))), Write(result(last)));
    }

    private SqlValue ValueOf(Shared formula)
    {
        if (!shared.TryGetValue(formula, out var value))
        {
            value = layers.Add(() => SqlCells.AsDouble(Write(formula.Value)));
            shared.Add(formula, value);
        }

        return value;
    }
}
