namespace CvFeatureSelection.Tests;

/// <summary>Asserts an exception and its message, in which * stands for any text.</summary>
internal static class Fails
{
    public static void With<TException>(Action act, string message)
        where TException : Exception => act.Should().Throw<TException>().WithMessage(message);

    public static void With(Action act, string message) => With<ArgumentException>(act, message);
}
