Option VBASupport 1
Option Explicit

' With VBA support on, a range arrives as an object. Plain Basic would get bare values, in which
' an error cell, a date and a percentage cannot be told from a number.

Private Function JrpBridge(name, arguments)
    Dim factory, script
    factory = createUnoService("com.sun.star.script.provider.MasterScriptProviderFactory")
    Set script = factory.createScriptProvider("").getScript( _
        "vnd.sun.star.script:jrp_xl|jrp_xl_bridge.py$" & name & "?language=Python&location=user")
    JrpBridge = script.invoke(arguments, Array(), Array())
End Function

Private Function JrpArgument(Optional argument)
    If IsMissing(argument) Then
        JrpArgument = ""
    ElseIf IsArray(argument) Then
        JrpArgument = argument
    ElseIf IsObject(argument) Then
        Set JrpArgument = argument.CellRange
    Else
        JrpArgument = argument
    End If
End Function

Private Function JrpFormula(name, arguments)
    Dim rows, row, r As Long, c As Long
    rows = JrpBridge("formula", Array(name, arguments))
    Dim block(UBound(rows), UBound(rows(0)))
    For r = 0 To UBound(rows)
        row = rows(r)
        For c = 0 To UBound(row)
            block(r, c) = row(c)
        Next c
    Next r
    JrpFormula = block
End Function

Private Sub JrpPress(button)
    Dim message
    message = JrpBridge("press", Array(button, ThisComponent))
    If Len(message) > 0 Then MsgBox message, 48, "jrp-xl"
End Sub
