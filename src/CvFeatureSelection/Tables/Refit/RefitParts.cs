namespace CvFeatureSelection;

/// <summary>What a final fit is made of.</summary>
/// <param name="Columns">The columns that have terms of their own.</param>
/// <param name="Pairs">The pairs.</param>
/// <param name="Joint">A block for what many columns do together, if there is one.</param>
internal sealed record RefitParts(EncodedColumn[] Columns, PairBlock[] Pairs, IFeatureBlock? Joint = null)
{
    public BlockRow Features()
    {
        IEnumerable<IFeatureBlock> blocks = [.. Columns.SelectMany(column => column.Blocks), .. Pairs];
        return new([.. Joint is null ? blocks : blocks.Append(Joint)]);
    }
}
