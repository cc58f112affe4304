namespace CvFeatureSelection;

internal static class DeadlineStatus
{
    extension(Deadline deadline)
    {
        /// <summary>The status of a search that this deadline stopped.</summary>
        public SelectionStatus Reason => deadline.Token.IsCancellationRequested ? SelectionStatus.Cancelled : SelectionStatus.TimeLimit;
    }
}
