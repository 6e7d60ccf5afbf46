Option Explicit

Private Sub PassOn(ByVal macro As String)
    If RanInExcel(macro) Then Exit Sub
    If RanInCalc(macro) Then Exit Sub
    MsgBox "This button needs the jrp-xl add-in." & vbLf & vbLf & _
        "Open a terminal, run  jrp-xl install  and restart this program." & vbLf & _
        "If you have done that, run  jrp-xl doctor  to find out what is wrong.", _
        vbInformation, "jrp-xl"
End Sub

Private Function RanInExcel(ByVal macro As String) As Boolean
    On Error GoTo absent
    If Application.Run("JrpIsInExcel") Then
        Application.Run macro
        RanInExcel = True
    End If
absent:
End Function

Private Function RanInCalc(ByVal macro As String) As Boolean
    Dim factory As Object, script As Object
    On Error GoTo absent
    Set factory = CreateObject("com.sun.star.script.provider.MasterScriptProviderFactory")
    Set script = factory.createScriptProvider("").getScript( _
        "vnd.sun.star.script:Standard.JrpXl." & macro & "?language=Basic&location=application")
    script.invoke Array(), Array(), Array()
    RanInCalc = True
absent:
End Function
